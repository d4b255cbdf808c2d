// Turns counts into probabilities: the posterior mean under a mixture Dirichlet prior (Sjölander et al. 1996).
import { DM, IM, MM, MOVES } from '../model/model.js';
import { logGamma } from '../statistics/gamma.js';
import { scaledTo, sum } from '../statistics/sums.js';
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

function logLikelihood(counts: Float64Array, alphas: readonly number[], group: Group): number {
  const strength = sumOver(alphas, group);
  let result = logGamma(strength) - logGamma(strength + sumOver(counts, group));
  for (let index = group[0]; index < group[1]; index++) {
    if (counts[index] > 0) result += logGamma(alphas[index] + counts[index]) - logGamma(alphas[index]);
  }
  return result;
}

const WHOLE = [1];

/** The probability of each component, given the counts. */
function responsibilities(counts: Float64Array, mixture: readonly Component[], groups: readonly Group[]): number[] {
  if (mixture.length === 1) return WHOLE;
  const logarithms = mixture.map(({ weight, alphas }) =>
    Math.log(weight) + sum(groups.map((group) => logLikelihood(counts, alphas, group))));
  const greatest = Math.max(...logarithms);
  return scaledTo(1, logarithms.map((logarithm) => Math.exp(logarithm - greatest)));
}

function createEstimator(
  mixture: readonly Component[],
  groups: readonly Group[] = [[0, mixture[0].alphas.length]],
  sharesOf = (counts: Float64Array): number[] => responsibilities(counts, mixture, groups),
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

export function createEstimators(prior: Prior): Record<'moves' | 'match' | 'insert', Estimator> {
  const byCounts = (counts: Float64Array): number[] => scaledTo(1, [...counts]);
  return {
    moves: createEstimator(prior.moves, [[MM, IM], [IM, DM], [DM, MOVES]]),
    match: createEstimator(prior.match, undefined, prior.fromMatrix ? byCounts : undefined),
    insert: createEstimator(prior.insert),
  };
}
