// The arithmetic behind HMMER 2's digits: single-precision sums, and logarithms with short constants.

/** Deliberately not Math.LOG2E and Math.LN2: the last digits decide how scores round. */
export const LOG2_E = 1.44269504;
export const LN_2 = 0.69314718;

/** Integer scores are thousandths of a bit. */
export const SCORE_SCALE = 1000;

const { fround } = Math;

export function log2(x: number): number {
  return x > 0 ? Math.log(x) * LOG2_E : -9999;
}

export function exp2(x: number): number {
  return Math.exp(x * LN_2);
}

/** The integer log-odds score of a probability against a baseline; −∞ when it is 0. */
export function toScore(probability: number, baseline = 1): number {
  return probability === 0 ? -Infinity : Math.floor(0.5 + SCORE_SCALE * log2(fround(probability / baseline)));
}

/** The probability that an integer score stands for. */
export function toProbability(score: number, baseline = 1): number {
  return fround(baseline * exp2(score / SCORE_SCALE));
}

export function toBits(score: number): number {
  return fround(fround(score) / SCORE_SCALE);
}

/** Sums in index order, rounding to single precision after each addition. */
export function sum32(values: ArrayLike<number>, start = 0, end = values.length): number {
  let total = 0;
  for (let index = start; index < end; index++) total = fround(total + values[index]);
  return total;
}

/** Scales a range to sum to 1, in place; a range of zeros becomes uniform. */
export function normalize(values: Float32Array, start = 0, end = values.length): void {
  const total = sum32(values, start, end);
  if (total === 0) values.fill(1 / (end - start), start, end);
  else if (total !== 1) for (let index = start; index < end; index++) values[index] /= total;
}
