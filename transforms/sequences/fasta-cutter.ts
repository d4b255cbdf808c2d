// Cuts a stream of FASTA into blocks in shared memory. It parses only the start, which is all of a small input,
// and records that are too long for a block.
import type { Batcher } from '../../lib/formats/sequences/batcher.js';
import { findHeader, findLastHeader } from '../../lib/formats/sequences/fasta-cuts.js';
import { FastaBatcher } from '../../lib/formats/sequences/fasta.js';
import { Notes } from '../../lib/formats/sequences/notes.js';
import { faultyLog, type ParseLog } from '../../lib/formats/sequences/parse-log.js';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { copyBytes } from '../io/address.js';
import { borrow, isBorrowed, release, retain } from '../threads/shared-memory.js';
import { TargetBlock } from './target-block.js';

const BLOCK_BYTES = 2 ** 21;
const STRETCH_BYTES = 2 ** 18;
/** A lent chunk of this size makes a block where it lies. */
const LEAST_LENT_BYTES = 2 ** 18;

type Records = Generator<SequenceBatch | TargetBlock>;

/** A stretch of the input that is parsed here. It ends at the first header after its first bytes. */
interface Stretch {
  batcher: FastaBatcher;
  notes: Notes;
  bytes: number;
}

export class FastaCutter implements Batcher<Buffer, SequenceBatch | TargetBlock> {
  readonly #log: ParseLog;
  readonly #onEnd: () => void;
  #stretch?: Stretch;
  /** Outside a stretch: the text so far of the next block. */
  #text: Buffer = Buffer.alloc(0);
  #filled = 0;
  #hasCut = false;
  #hasFailed = false;

  /**
   * `onEnd` is called when the log is complete. With `splits`, a long record comes in parts. `onCut` is told of a
   * header in a chunk before which all has been given, and gives the blocks that are to stand there.
   */
  constructor(
    log: ParseLog, onEnd: () => void, private readonly splits = false,
    private readonly onCut?: (chunk: Buffer, offset: number) => TargetBlock[],
  ) {
    this.#log = log;
    this.#onEnd = onEnd;
    this.#startStretch();
  }

  * add(chunk: Buffer): Records {
    for (let rest = chunk; rest.length > 0 && !this.#hasFailed;) {
      rest = rest.subarray(yield* this.#stretch ? this.#parse(this.#stretch, rest) : this.#gather(rest));
      const cut = chunk.length - rest.length - this.#filled;
      if (this.onCut && !this.#stretch && cut >= 0) yield* this.onCut(chunk, cut);
    }
    release(chunk);
  }

  * drain(): Records {
    if (this.#hasFailed) return;
    if (this.#stretch) return yield* this.#stretch.batcher.drain();
    const text = this.#text.subarray(0, this.#filled);
    const cut = Math.max(findLastHeader(text), 0);
    if (text.length - cut >= BLOCK_BYTES) {
      this.#startStretch();
      return yield* this.add(text);
    }
    if (cut === 0 && this.#filled < this.#text.length) return;
    this.#startBlock(text.subarray(cut));
    if (cut > 0) yield TargetBlock.ofText(text.subarray(0, cut), this.#log);
    else release(text);
  }

  * end(): Records {
    if (this.#hasFailed) return;
    if (this.#stretch) yield* this.#endStretch(this.#stretch, this.#stretch.batcher.end());
    else yield TargetBlock.ofText(this.#text.subarray(0, this.#filled), this.#log);
    yield* this.#inTurn(this.#onEnd);
  }

  /** This and `#gather` return how many bytes they took. */
  * #parse(stretch: Stretch, chunk: Buffer): Generator<SequenceBatch | TargetBlock, number> {
    const cut = findHeader(chunk, STRETCH_BYTES - stretch.bytes);
    const taken = cut < 0 ? chunk.length : cut;
    stretch.bytes += taken;
    yield* this.#guarded(stretch.batcher.add(chunk.subarray(0, taken)));
    if (cut < 0 || this.#hasFailed) return taken;
    yield* this.#endStretch(stretch, stretch.batcher.close());
    this.#startBlock();
    return taken;
  }

  * #gather(chunk: Buffer): Generator<SequenceBatch | TargetBlock, number> {
    if (isBorrowed(chunk) && chunk.length >= LEAST_LENT_BYTES && chunk.byteOffset >= this.#filled) {
      this.#moveInFrontOf(retain(chunk));
      yield* this.drain();
      return chunk.length;
    }
    const taken = copyBytes(chunk, this.#text, this.#filled);
    this.#filled += taken;
    if (this.#filled === BLOCK_BYTES) yield* this.drain();
    return taken;
  }

  #moveInFrontOf({ buffer, byteOffset, length }: Buffer): void {
    const start = this.#text.subarray(0, this.#filled);
    this.#text = Buffer.from(buffer, byteOffset - start.length, start.length + length);
    this.#filled = this.#text.length;
    copyBytes(start, this.#text);
    release(start);
  }

  #startBlock(start?: Buffer): void {
    this.#stretch = undefined;
    this.#hasCut = true;
    this.#text = borrow(BLOCK_BYTES);
    this.#filled = start ? copyBytes(start, this.#text) : 0;
  }

  #startStretch(): void {
    const notes = new Notes(this.#log.notes.strict, this.#log.notes.dialect);
    this.#stretch = { batcher: new FastaBatcher(notes, this.splits ? { splits: borrow } : {}), notes, bytes: 0 };
  }

  * #endStretch({ batcher, notes }: Stretch, lastBatches: Iterable<SequenceBatch>): Records {
    yield* this.#guarded(lastBatches);
    yield* this.#inTurn(() => this.#log.add({ lines: batcher.lineCount, notes: notes.entries() }));
  }

  /** An error has to wait for the blocks before it, which may hold an earlier one, to know its line. */
  * #guarded(batches: Iterable<SequenceBatch>): Records {
    try {
      yield* batches;
    } catch (error) {
      this.#hasFailed = true;
      const log = faultyLog(error);
      yield* this.#inTurn(() => this.#log.add(log));
    }
  }

  * #inTurn(act: () => void): Records {
    if (this.#hasCut) yield TargetBlock.afterwards(act);
    else act();
  }
}
