// Entropy weighting (Johnson 2006): scales the counts down until the match states say no more than a target.
import { HmmstreamError } from '../../base/errors.js';
import { fixed } from '../../base/numbers.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { sum } from '../../statistics/sums.js';
import { nodeCount, type Nodes } from './counts.js';
import { estimateMatches, estimatorsFor, type Scaling } from './estimate.js';
import type { BuildSettings } from './options.js';

const { fround } = Math;

export interface EffectiveCount {
  effectiveCount: number;
  scaling: Scaling;
}

/** The mean, over the nodes, of the relative entropy of the match emissions to the background, in bits. */
export function meanRelativeEntropy({ alphabet, match }: Pick<Nodes, 'alphabet' | 'match'>): number {
  const { size, background } = HMMER3_ALPHABETS[alphabet];
  let total = 0;
  for (let row = 0; row < match.length; row += size) {
    let bits = 0;
    for (let symbol = 0; symbol < size; symbol++) {
      const probability = match[row + symbol];
      if (probability > 0) bits = fround(bits + probability * Math.log2(fround(probability / background[symbol])));
    }
    total += bits;
  }
  return total / (match.length / size);
}

/** The greatest setting up to `most` that meets the target. It is only roughly found, so each step is HMMER 3's. */
function meetTarget(
  counts: Nodes, settings: BuildSettings, scalingAt: (setting: number) => Scaling, most: number, tolerance: number,
): number {
  const length = nodeCount(counts);
  const target = Math.max(
    settings.nodeEntropy, (settings.modelEntropy + Math.log2(length * (length + 1) / 2)) / length,
  );
  const estimators = estimatorsFor(settings);
  const trial = { alphabet: counts.alphabet, match: new Float32Array(counts.match.length) };
  const entropyAt = (setting: number): number => {
    estimateMatches(counts, scalingAt(setting), estimators, trial.match);
    return meanRelativeEntropy(trial);
  };
  if (entropyAt(most) <= target) return most;
  let [low, high] = [0, most];
  while (high - low >= tolerance) {
    const middle = (low + high) / 2;
    if (entropyAt(middle) > target) high = middle;
    else low = middle;
  }
  if (low === 0 && entropyAt(0) >= target) {
    const reason = `no weighting brings the model down to ${fixed(target, 3)} bits a node; raise --ere, or use --enone`;
    throw new HmmstreamError('usage', reason);
  }
  return (low + high) / 2;
}

const scalingBy = (factor: number): Scaling => () => fround(factor);

/** Scales every count, so that `rowCount` rows weigh as much as `count` sequences. */
export function fixedCount(count: number, rowCount: number): EffectiveCount {
  return { effectiveCount: fround(count), scaling: scalingBy(fround(count) / rowCount) };
}

export function countByEntropy(counts: Nodes, rowCount: number, settings: BuildSettings): EffectiveCount {
  return fixedCount(meetTarget(counts, settings, (count) => scalingBy(count / rowCount), rowCount, 0.01), rowCount);
}

/** Raises each node's number of observations to a power, so that the deepest columns lose the most. */
export function countByExponent(counts: Nodes, settings: BuildSettings): EffectiveCount {
  const { size } = HMMER3_ALPHABETS[counts.alphabet];
  const depths = Array.from({ length: nodeCount(counts) }, (_, row) =>
    fround(sum(counts.match.subarray(row * size, (row + 1) * size))));
  const scalingAt = (exponent: number): Scaling => (node) =>
    (depths[node - 1] > 0 ? fround(fround(depths[node - 1] ** exponent) / depths[node - 1]) : 1);
  const scaling = scalingAt(meetTarget(counts, settings, scalingAt, 1, 0.001));
  return { effectiveCount: fround(sum(depths.map((depth, row) => depth * scaling(row + 1))) / depths.length), scaling };
}
