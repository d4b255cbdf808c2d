// What `calibrate` says about each model.
import { fixed } from '../../base/numbers.js';
import { alignRight, printable } from '../../base/text.js';
import type { Fit } from '../statistics/gumbel-fit.js';
import { formatHistogram } from './histogram.js';

export function describeFit({ name, calibration, maximum }: Fit): string {
  const [mu, lambda, max] = [calibration.mu, calibration.lambda, maximum].map((x) => alignRight(fixed(x, 6), 12));
  return `HMM    : ${printable(name)}\nmu     : ${mu}\nlambda : ${lambda}\nmax    : ${max}\n//\n`;
}

export function describeFitHistogram({ name, histogram, calibration, fitted }: Fit): string {
  return `HMM: ${printable(name)}\n${formatHistogram(histogram, calibration, fitted)}//\n`;
}
