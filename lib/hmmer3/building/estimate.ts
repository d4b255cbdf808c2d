// Turns a model's counts into its probabilities.
import { DD, DM, IM, MD, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { sum } from '../../statistics/sums.js';
import {
  createEstimators, type Estimator, type Estimators, type Group, MOVE_GROUPS,
} from '../../training/posterior.js';
import { single, STANDARD_PRIORS } from '../../training/priors.js';
import { emptyNodes, nodeCount, type Nodes } from './counts.js';
import type { BuildSettings } from './options.js';

const { fround } = Math;

/** For proteins, HMMER 3 keeps HMMER 2's prior. */
const NUCLEIC_PRIOR = {
  moves: single(2, 0.1, 0.1, 0.12, 0.4, 0.5, 1),
  match: [
    { weight: 0.24, alphas: [0.16, 0.45, 0.12, 0.39] },
    { weight: 0.26, alphas: [0.09, 0.03, 0.09, 0.04] },
    { weight: 0.08, alphas: [1.29, 0.40, 6.58, 0.51] },
    { weight: 0.42, alphas: [1.74, 1.49, 1.57, 1.95] },
  ],
  insert: single(1, 1, 1, 1),
};

/** The factor for the counts of each node, from 0. */
export type Scaling = (node: number) => number;

/** Scales the values to sum to 1, in place; zeros become uniform. The sum is rounded once, to single precision. */
export function rescale(values: Float32Array | Float64Array): void {
  const total = fround(sum(values));
  values.forEach((value, index) => values[index] = total === 0 ? 1 / values.length : value / total);
}

export function estimatorsFor({ alphabet, prior }: BuildSettings): Estimators {
  const { size } = HMMER3_ALPHABETS[alphabet];
  if (prior === 'standard') return createEstimators(alphabet === 'amino' ? STANDARD_PRIORS.amino : NUCLEIC_PRIOR);
  if (prior === 'laplace') {
    const ones = (length: number): number[] => Array.from({ length }, () => 1);
    const emissions = single(...ones(size));
    return createEstimators({ moves: single(...ones(MOVES)), match: emissions, insert: emissions });
  }
  const frequencies = (groups: readonly Group[]): Estimator => (counts) => {
    for (const { start, end } of groups) rescale(counts.subarray(start, end));
    return counts;
  };
  const emissions = frequencies([{ start: 0, end: size }]);
  return { moves: frequencies(MOVE_GROUPS), match: emissions, insert: emissions };
}

/** `firstNode` is the node of the first row. */
function estimateRows(
  counts: Float32Array, probabilities: Float32Array, firstNode: number, width: number, scaling: Scaling,
  estimator: Estimator,
): void {
  const scaled = new Float64Array(width);
  for (let start = 0, node = firstNode; start < counts.length; start += width, node++) {
    const factor = scaling(node);
    for (let index = 0; index < width; index++) scaled[index] = fround(counts[start + index] * factor);
    probabilities.set(estimator(scaled), start);
  }
}

export function estimateMatches(counts: Nodes, scaling: Scaling, estimators: Estimators, match: Float32Array): void {
  estimateRows(counts.match, match, 1, HMMER3_ALPHABETS[counts.alphabet].size, scaling, estimators.match);
}

export function estimateNodes(counts: Nodes, scaling: Scaling, settings: BuildSettings): Nodes {
  const estimators = estimatorsFor(settings);
  const nodes = emptyNodes(counts.alphabet, nodeCount(counts));
  const { transitions } = nodes;
  estimateMatches(counts, scaling, estimators, nodes.match);
  estimateRows(counts.insert, nodes.insert, 0, HMMER3_ALPHABETS[counts.alphabet].size, scaling, estimators.insert);
  estimateRows(counts.transitions, transitions, 0, MOVES, scaling, estimators.moves);

  // No delete state follows the last node, and the begin node has none.
  const last = transitions.subarray(-MOVES);
  last[MD] = 0;
  rescale(last.subarray(MM, IM));
  for (const moves of settings.prior === 'none' ? [last] : [last, transitions]) [moves[DM], moves[DD]] = [1, 0];
  return nodes;
}
