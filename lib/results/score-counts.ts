// Counts of sequences by score, for the histogram.
import { binOf } from '../report/histogram.js';

export function countScore(bins: Map<number, number>, bits: number, count = 1): void {
  const bin = binOf(bits);
  bins.set(bin, (bins.get(bin) ?? 0) + count);
}

export function addCounts(bins: Map<number, number>, counts: Iterable<[number, number]>): void {
  for (const [bin, count] of counts) countScore(bins, bin, count);
}
