// Entropy weighting (Johnson 2006): scales the counts down until the match states say no more than a target.
import { log2 } from '../../model/arithmetic.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { sum } from '../../statistics/sums.js';
import { createEstimators } from '../../training/posterior.js';
import type { Prior } from '../../training/priors.js';

const TOLERANCE = 0.01;
const MOST_STEPS = 50;

export function entropy(probabilities: Iterable<number>): number {
  return -sum(Array.from(probabilities, (probability) => probability * log2(probability)));
}

/** The factor, at most 1, that brings the mean entropy of the match emissions to `target` bits. */
export function entropyScale(matchCounts: Float64Array, prior: Prior, target: number): number {
  const { size } = ALPHABETS[prior.alphabet];
  const estimate = createEstimators(prior).match;
  const nodes = Array.from({ length: matchCounts.length / size }, (_, row) =>
    matchCounts.subarray(row * size, (row + 1) * size));
  const excess = (scale: number): number =>
    sum(nodes.map((counts) => entropy(estimate(counts.map((count) => scale * count))))) / nodes.length - target;

  let scale = 1;
  if (excess(scale) >= -TOLERANCE) return scale;
  for (let step = 0, low = 0, high = 1; step < MOST_STEPS; step++) {
    scale = (low + high) / 2;
    const difference = excess(scale);
    if (Math.abs(difference) <= TOLERANCE) break;
    if (difference < 0) high = scale;
    else low = scale;
  }
  return scale;
}
