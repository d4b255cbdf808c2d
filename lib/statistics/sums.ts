// Sums in double precision.

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The values in proportion, with this sum. Values that are all 0 share it equally. */
export function scaledTo(total: number, values: readonly number[]): number[] {
  const present = sum(values);
  return values.map((value) => total * (present > 0 ? value / present : 1 / values.length));
}

export interface Summary {
  mean: number;
  least: number;
  greatest: number;
  /** The sample standard deviation; 0 for one value. */
  deviation: number;
}

export function summarize(values: readonly number[]): Summary {
  const mean = sum(values) / values.length;
  return {
    mean,
    least: values.reduce((a, b) => Math.min(a, b)),
    greatest: values.reduce((a, b) => Math.max(a, b)),
    deviation: Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / Math.max(values.length - 1, 1)),
  };
}
