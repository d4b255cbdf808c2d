// Sequences as they travel from a reader to `score`: FASTA that nobody has parsed yet, or a batch; and the strands or
// reading frames that are to be made of them. So the thread that scores a sequence reads and translates it too.
import type { ParseLog } from '../../lib/formats/sequences/parse-log.js';
import { inSample, type SequenceBatch } from '../../lib/sequences/batch.js';
import { type Derivation, derivedBatches } from '../../lib/sequences/strands.js';
import { Block } from '../core/blocks.js';
import { type Address, sliceAddress } from '../io/address.js';
import { release } from '../threads/shared-memory.js';
import { parseText, type TargetText } from './targets.js';

export interface TargetContent {
  /** The text may be of any size, and be cut at any header. Each part's log must be added, in order. */
  text?: TargetText & { log: ParseLog };
  batch?: SequenceBatch;
  derivation?: Derivation;
  /** If it was cut from a longer text: the bytes that follow it. */
  bytesAfter?: number;
  /** Must be called, in the order of the stream, once nothing reads the block any more. */
  onDone?(): void;
}

/** Enough to tell DNA from protein. */
const GLANCE_BYTES = 2 ** 14;

export class TargetBlock extends Block<SequenceBatch> {
  readonly kind = 'targets';

  constructor(readonly content: TargetContent) {
    super();
  }

  /** Borrowed memory is released when the block is done. */
  static ofText(address: Address, log: ParseLog): TargetBlock {
    const { strict, dialect } = log.notes;
    const onDone = address instanceof Uint8Array ? () => release(address) : undefined;
    return new TargetBlock({ text: { address, strict, dialect, log }, onDone });
  }

  /** A block of nothing, which has `act` called once every block before it is done. */
  static afterwards(act: () => void): TargetBlock {
    return new TargetBlock({ onDone: act });
  }

  /** The same sequences as those of a sample, with what is to be made of them. */
  inSample(sample: string, derivation?: Derivation): TargetBlock {
    const { text, batch } = this.content;
    return new TargetBlock({
      ...this.content, text: text && { ...text, sample }, batch: batch && inSample(batch, sample), derivation,
    });
  }

  get length(): number {
    const { text, batch } = this.content;
    return (text?.address ?? batch?.residues)?.length ?? 0;
  }

  get bytesHeld(): number {
    const { text } = this.content;
    return text && !(text.address instanceof Uint8Array) ? 0 : this.length;
  }

  /** Its first residues, as they were read. Whatever is wrong with them shows when the block is decoded. */
  * glance(): Generator<Uint8Array> {
    const { text, batch } = this.content;
    if (batch) yield batch.residues;
    if (!text) return;
    const start = { ...text, address: sliceAddress(text.address, 0, GLANCE_BYTES) };
    for (const { residues } of parseText(start, () => {}, true)) yield residues;
  }

  * unpack(): Generator<SequenceBatch> {
    const { text, batch, derivation, onDone } = this.content;
    for (const given of text ? parseText(text, (log) => text.log.add(log)) : batch ? [batch] : []) {
      yield* derivedBatches(given, derivation);
    }
    onDone?.();
  }
}
