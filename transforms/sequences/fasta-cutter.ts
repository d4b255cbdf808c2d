// Cuts a stream of FASTA into pieces. It parses only the start, which is all of a small input, and records that are
// too long for a piece.
import type { Batcher } from '../../lib/formats/sequences/batcher.js';
import { findHeader, findLastHeader } from '../../lib/formats/sequences/fasta-cuts.js';
import { FastaBatcher } from '../../lib/formats/sequences/fasta.js';
import { faultyAccount, type Ledger } from '../../lib/formats/sequences/ledger.js';
import { Notes } from '../../lib/formats/sequences/notes.js';
import type { SequenceBatch } from '../../lib/sequences/batch.js';
import { afterwards, pieceOf, type PieceRecord } from './pieces.js';

const PIECE_BYTES = 2 ** 20;

type Records = Generator<SequenceBatch | PieceRecord>;

/** A stretch of the input that is parsed here. It ends at the first header after a piece's worth of bytes. */
interface Stretch {
  batcher: FastaBatcher;
  notes: Notes;
  bytes: number;
}

export class FastaCutter implements Batcher<Buffer, SequenceBatch | PieceRecord> {
  readonly #ledger: Ledger;
  readonly #onEnd: () => void;
  #stretch?: Stretch;
  /** Outside a stretch: the text so far of the next piece. */
  #text = Buffer.alloc(0);
  #filled = 0;
  #hasCut = false;
  #hasFailed = false;

  /** `onEnd` is called when the ledger is complete. */
  constructor(ledger: Ledger, onEnd: () => void) {
    this.#ledger = ledger;
    this.#onEnd = onEnd;
    this.#startStretch();
  }

  * add(chunk: Buffer): Records {
    for (let rest = chunk; rest.length > 0 && !this.#hasFailed;) {
      rest = rest.subarray(yield* this.#stretch ? this.#parse(this.#stretch, rest) : this.#gather(rest));
    }
  }

  * drain(): Records {
    if (this.#hasFailed) return;
    if (this.#stretch) return yield* this.#stretch.batcher.drain();
    const text = this.#text.subarray(0, this.#filled);
    const cut = findLastHeader(text);
    if (cut < 0) {
      this.#startStretch();
      return yield* this.add(text);
    }
    this.#startPiece(text.subarray(cut));
    yield pieceOf(text.subarray(0, cut), cut, this.#ledger);
  }

  * end(): Records {
    if (this.#hasFailed) return;
    if (this.#stretch) yield* this.#endStretch(this.#stretch, this.#stretch.batcher.end());
    else yield pieceOf(this.#text.subarray(0, this.#filled), this.#filled, this.#ledger);
    yield* this.#inTurn(this.#onEnd);
  }

  /** This and `#gather` return how many bytes they took. */
  * #parse(stretch: Stretch, chunk: Buffer): Generator<SequenceBatch | PieceRecord, number> {
    const cut = findHeader(chunk, PIECE_BYTES - stretch.bytes);
    const taken = cut < 0 ? chunk.length : cut;
    stretch.bytes += taken;
    yield* this.#guarded(stretch.batcher.add(chunk.subarray(0, taken)));
    if (cut < 0 || this.#hasFailed) return taken;
    yield* this.#endStretch(stretch, stretch.batcher.close());
    this.#startPiece();
    return taken;
  }

  * #gather(chunk: Buffer): Generator<SequenceBatch | PieceRecord, number> {
    const taken = chunk.copy(this.#text, this.#filled);
    this.#filled += taken;
    if (this.#filled === PIECE_BYTES) yield* this.drain();
    return taken;
  }

  #startPiece(start?: Buffer): void {
    this.#stretch = undefined;
    this.#hasCut = true;
    this.#text = Buffer.allocUnsafeSlow(PIECE_BYTES);
    this.#filled = start?.copy(this.#text) ?? 0;
  }

  #startStretch(): void {
    const notes = new Notes(this.#ledger.notes.strict, this.#ledger.notes.dialect);
    this.#stretch = { batcher: new FastaBatcher(notes), notes, bytes: 0 };
  }

  * #endStretch({ batcher, notes }: Stretch, lastBatches: Iterable<SequenceBatch>): Records {
    yield* this.#guarded(lastBatches);
    yield* this.#inTurn(() => this.#ledger.add({ lines: batcher.lineCount, notes: notes.entries() }));
  }

  /** An error has to wait for the pieces before it, which may hold an earlier one, to know its line. */
  * #guarded(batches: Iterable<SequenceBatch>): Records {
    try {
      yield* batches;
    } catch (error) {
      this.#hasFailed = true;
      const account = faultyAccount(error);
      yield* this.#inTurn(() => this.#ledger.add(account));
    }
  }

  * #inTurn(act: () => void): Records {
    if (this.#hasCut) yield afterwards(act);
    else act();
  }
}
