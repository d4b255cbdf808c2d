// The chance of a score under the null model (Karlin and Altschul 1990; Barrett, Hughey and Karplus 1997).
import { exp2 } from '../../model/arithmetic.js';
import type { Calibration } from '../../model/model.js';

const { fround } = Math;
const CERTAIN = -Math.log(-Math.log(2 ** -52));
const UNDERFLOW = 708.4;

/** The probability that a Gumbel variable exceeds `score`. */
export function gumbelTail(score: number, { mu, lambda }: Calibration): number {
  const excess = fround(score - mu);
  const scaled = fround(lambda * excess);
  if (scaled <= CERTAIN) return 1;
  if (scaled >= UNDERFLOW) return 0;
  const rate = Math.exp(-lambda * excess);
  return rate < 1e-7 ? rate : 1 - Math.exp(-rate);
}

/** The smaller of the bound that holds for any log-odds score and the calibrated estimate. */
export function pValue(bits: number, calibration?: Calibration): number {
  const bound = bits >= 1024 ? 0 : bits <= -1024 ? 1 : 1 / (1 + exp2(bits));
  return calibration ? Math.min(bound, gumbelTail(bits, calibration)) : bound;
}
