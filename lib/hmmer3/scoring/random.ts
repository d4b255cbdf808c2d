// HMMER 3's fast random numbers: Marsaglia's linear congruential generator, seeded through Jenkins's 96-bit mix.

export const DEFAULT_SEED = 42;

const MULTIPLIER = 69_069;
const MIX_SHIFTS = [[13, 8, 13], [12, 16, 5], [3, 10, 15]];

/** The generator's first state, an unsigned 32-bit number. */
export function seededState(seed: number): number {
  let [first, second, third] = [seed | 0, 87_654_321, 12_345_678];
  for (const [a, b, c] of MIX_SHIFTS) {
    first = (first - second - third) ^ (third >>> a);
    second = (second - third - first) ^ (first << b);
    third = (third - first - second) ^ (second >>> c);
  }
  return third >>> 0 || DEFAULT_SEED;
}

/** Returns a function that draws numbers from 0 up to 1. */
export function seededDraws(seed: number): () => number {
  let state = seededState(seed);
  return () => (state = (Math.imul(MULTIPLIER, state) + 1) >>> 0) / 2 ** 32;
}

/** What a seed of 0 stands for. */
export function arbitrarySeed(): number {
  return 1 + Math.floor(Math.random() * (2 ** 31 - 1));
}
