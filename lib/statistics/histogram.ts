// Counts of scores, in bins of one bit.

/** How many scores fell in each bin of one bit. Empty bins are left out. */
export type Histogram = ReadonlyMap<number, number>;

/** The bins to which a distribution was fitted, both ends included. */
export interface BinRange {
  from: number;
  to: number;
}

/** The bin of a sequence for which the model has no path. */
const NO_PATH_BIN = -987655;

export function binOf(bits: number): number {
  return bits === -Infinity ? NO_PATH_BIN : Math.floor(bits) + 0;
}

/** The occupied bins, lowest first. */
export function sortedBins(histogram: Histogram): [bin: number, count: number][] {
  return [...histogram].sort(([a], [b]) => a - b);
}

/** The index of the lowest bin with the greatest count. */
export function peakIndex(bins: readonly [number, number][]): number {
  return bins.reduce((peak, [, count], index) => (count > bins[peak][1] ? index : peak), 0);
}

export function totalCount(bins: readonly [number, number][]): number {
  return bins.reduce((sum, [, count]) => sum + count, 0);
}

export function countScore(bins: Map<number, number>, bits: number, count = 1): void {
  const bin = binOf(bits);
  bins.set(bin, (bins.get(bin) ?? 0) + count);
}

export function addCounts(bins: Map<number, number>, counts: Iterable<[number, number]>): void {
  for (const [bin, count] of counts) countScore(bins, bin, count);
}
