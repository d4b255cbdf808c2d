// Turns counts into probabilities: the posterior mean under a mixture Dirichlet prior (Sjölander et al. 1996).
import { DM, IM, MM, MOVES } from '../model/model.js';
import { logGamma } from '../statistics/gamma.js';
import { scaledTo } from '../statistics/sums.js';
import type { Component, Prior } from './priors.js';

/** A run of counts, from the first index up to the second, that forms one distribution. */
type Group = readonly [start: number, end: number];

/** `forced` names the one component to use. The result is overwritten by the next call. */
export type Estimator = (counts: Float64Array, forced?: number) => Float64Array;

function sumOver(values: ArrayLike<number>, [start, end]: Group): number {
  let total = 0;
  for (let index = start; index < end; index++) total += values[index];
  return total;
}

/** The likelihood of a group of counts under one component, as a logarithm. */
function createLikelihood(alphas: readonly number[], group: Group): (counts: Float64Array) => number {
  const strength = sumOver(alphas, group);
  const [ofStrength, ofAlphas] = [logGamma(strength), Float64Array.from(alphas, logGamma)];
  return (counts) => {
    let result = ofStrength - logGamma(strength + sumOver(counts, group));
    for (let index = group[0]; index < group[1]; index++) {
      if (counts[index] > 0) result += logGamma(alphas[index] + counts[index]) - ofAlphas[index];
    }
    return result;
  };
}

const WHOLE = [1];

/** The probability of each component, given the counts. */
function responsibilities(mixture: readonly Component[], groups: readonly Group[]): (counts: Float64Array) => number[] {
  if (mixture.length === 1) return () => WHOLE;
  const likelihoods = mixture.map(({ alphas }) => groups.map((group) => createLikelihood(alphas, group)));
  const logWeights = mixture.map(({ weight }) => Math.log(weight));
  return (counts) => {
    const logarithms = likelihoods.map((parts, index) =>
      logWeights[index] + parts.reduce((total, likelihood) => total + likelihood(counts), 0));
    const greatest = Math.max(...logarithms);
    return scaledTo(1, logarithms.map((logarithm) => Math.exp(logarithm - greatest)));
  };
}

function createEstimator(
  mixture: readonly Component[],
  groups: readonly Group[] = [[0, mixture[0].alphas.length]],
  sharesOf = responsibilities(mixture, groups),
): Estimator {
  const result = new Float64Array(mixture[0].alphas.length);
  return (counts, forced) => {
    const shares = forced === undefined ? sharesOf(counts) : mixture.map((_, index) => Number(index === forced));
    result.fill(0);
    for (const group of groups) {
      const total = sumOver(counts, group);
      for (let component = 0; component < mixture.length; component++) {
        const { alphas } = mixture[component];
        const scale = shares[component] / (total + sumOver(alphas, group));
        for (let index = group[0]; index < group[1]; index++) result[index] += scale * (counts[index] + alphas[index]);
      }
    }
    return result;
  };
}

export type Estimators = Record<'moves' | 'match' | 'insert', Estimator>;

/** A node's moves out of its match, insert and delete state. */
export const MOVE_GROUPS: readonly Group[] = [[MM, IM], [IM, DM], [DM, MOVES]];

export function createEstimators(prior: Omit<Prior, 'alphabet'>): Estimators {
  const byCounts = (counts: Float64Array): number[] => scaledTo(1, [...counts]);
  return {
    moves: createEstimator(prior.moves, MOVE_GROUPS),
    match: createEstimator(prior.match, undefined, prior.fromMatrix ? byCounts : undefined),
    insert: createEstimator(prior.insert),
  };
}
