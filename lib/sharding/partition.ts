// Shares out the records of an input that cannot be read by range. Every shard sees them all and keeps its own.
import { type SequenceBatch, sequenceCount } from '../sequences/batch.js';
import { sliceBatch } from '../sequences/slices.js';
import type { Shard } from './part.js';

/** A run is at most this fraction of what each shard has had so far, and so shares differ by about as much. */
const GROWTH = 1 / 8;

/**
 * Runs go to the shards in turn, starting from a different one for each input. They begin as single records and
 * grow, so that a small input is shared evenly and a huge one makes few runs. Batch boundaries play no part.
 */
export class Partition {
  /** The place of the present run in its input. */
  order = 0;
  /** Records and residues, added together. */
  #seen = 0;
  #runEnd = 0;

  constructor(private readonly shard: Shard, private readonly input: number) {}

  /** Whether the present run is this shard's. */
  get isOwn(): boolean {
    return (this.input + this.order) % this.shard.count === this.shard.index - 1;
  }

  /** Takes the next records unseen, but only if the present run goes on after them. */
  takeWithinRun({ records, residues }: Record<'records' | 'residues', number>): boolean {
    const fits = this.#seen + records + residues < this.#runEnd;
    if (fits) this.#seen += records + residues;
    return fits;
  }

  /**
   * Takes the next records, and gives this shard's, each batch while `order` is that of its run. A record that
   * comes in parts stays in one run.
   */
  * take(batch: SequenceBatch): Generator<SequenceBatch> {
    if (batch.continues) {
      this.#seen += batch.residues.length;
      return yield* this.isOwn ? [batch] : [];
    }
    const records = sequenceCount(batch);
    for (let from = 0, to = 1; to <= records; to++) {
      this.#seen += 1 + batch.offsets[to] - batch.offsets[to - 1];
      if (this.#seen < this.#runEnd && to < records) continue;
      if (this.isOwn) yield to - from === records ? batch : sliceBatch(batch, from, to);
      from = to;
      if (this.#seen < this.#runEnd) return;
      this.order++;
      this.#runEnd = this.#seen * (1 + GROWTH / this.shard.count);
    }
  }
}
