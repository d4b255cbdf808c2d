// HMMER 2's table for adding two probabilities that are held as integer scores.
import { LN_2, LOG2_E, SCORE_SCALE } from '../../model/arithmetic.js';

/** From this difference on, the smaller term adds nothing. */
export const LOG_SUM_RANGE = 10_500;

/** What the larger of two scores gains from the smaller, given their difference. */
export function logSumGain(difference: number): number {
  return Math.trunc(SCORE_SCALE * LOG2_E * Math.log(1 + Math.exp(LN_2 * -difference / SCORE_SCALE)));
}

/** It rounds down, so it is not associative: the order of sums is part of the result. */
export function logSum(a: number, b: number): number {
  const difference = Math.abs(a - b);
  return Math.max(a, b) + (difference < LOG_SUM_RANGE ? logSumGain(difference) : 0);
}
