// Deals out the records of an input that cannot be read by range. Every shard sees them all and keeps its own.
import { type SequenceBatch, sequenceCount } from '../sequences/batch.js';
import { sliceBatch } from '../sequences/slices.js';
import type { Shard } from './part.js';

/** Consecutive records of a run. */
export interface Hand {
  order: number;
  batch: SequenceBatch;
}

/** A run is at most this fraction of what each shard has had so far, and so shares differ by about as much. */
const GROWTH = 1 / 8;

/**
 * Runs go to the shards in turn, starting from a different one for each input. They begin as single records and
 * grow, so that a small input is shared evenly and a huge one makes few runs. Batch boundaries play no part.
 */
export function createDealer({ index, count }: Shard, input: number): (batch: SequenceBatch) => Generator<Hand> {
  let order = 0;
  let dealt = 0;
  let runEnd = 0;
  return function* (batch) {
    const records = sequenceCount(batch);
    for (let from = 0, to = 1; to <= records; to++) {
      dealt += 1 + batch.offsets[to] - batch.offsets[to - 1];
      if (dealt < runEnd && to < records) continue;
      if ((input + order) % count === index - 1) yield { order, batch: sliceBatch(batch, from, to) };
      from = to;
      if (dealt < runEnd) return;
      order++;
      runEnd = dealt * (1 + GROWTH / count);
    }
  };
}
