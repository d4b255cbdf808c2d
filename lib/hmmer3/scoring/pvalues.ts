// The chance of a score by luck: Gumbel for the best path, and an exponential tail for Forward (Eddy 2008).
import type { Calibration } from '../../model/model.js';

const { exp, fround } = Math;
const LEAST_NORMAL = 2 ** -1022;

/** A score and a null score in nats, as a bit score. */
export function toBits(score: number, nullScore: number): number {
  return fround(fround(score - nullScore) / Math.LN2);
}

/** The bit score whose Gumbel P-value is `pvalue`; −∞ for 1. */
export function gumbelScore(pvalue: number, { mu, lambda }: Calibration): number {
  return mu - Math.log(-Math.log1p(-pvalue)) / lambda;
}

/** The same for Forward's exponential tail. */
export function forwardScore(pvalue: number, { mu, lambda }: Calibration): number {
  return pvalue >= 1 ? -Infinity : mu - Math.log(pvalue) / lambda;
}

export function forwardLogPValue(bits: number, { mu, lambda }: Calibration): number {
  return bits < mu ? 0 : -lambda * (bits - mu);
}

export function forwardPValue(bits: number, statistics: Calibration): number {
  const pvalue = exp(forwardLogPValue(bits, statistics));
  return pvalue < LEAST_NORMAL ? 0 : pvalue;
}
