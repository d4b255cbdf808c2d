// Turns counts into probabilities: the posterior mean under a mixture Dirichlet prior (Sjölander et al. 1996).
import { DM, IM, MM, MOVES } from '../model/model.js';
import { logGamma, sumOfLogGammas } from '../statistics/gamma.js';
import type { Component, Prior } from './priors.js';

/** A run of counts, from `start` up to `end`, that forms one distribution. */
export interface Group {
  start: number;
  end: number;
}

/** `forced` names the one component to use. The result is overwritten by the next call. */
export type Estimator = (counts: Float64Array, forced?: number) => Float64Array;
export type Estimators = Record<'moves' | 'match' | 'insert', Estimator>;

/** A node's moves out of its match, insert and delete state. */
export const MOVE_GROUPS: readonly Group[] = [
  { start: MM, end: IM }, { start: IM, end: DM }, { start: DM, end: MOVES },
];

function sumOver(values: Float64Array, { start, end }: Group): number {
  let total = 0;
  for (let index = start; index < end; index++) total += values[index];
  return total;
}

/** Scales the values to sum to 1, in place. Values that are all 0 share it equally. */
function toShares(values: Float64Array): void {
  const total = sumOver(values, { start: 0, end: values.length });
  if (total > 0) for (let index = 0; index < values.length; index++) values[index] /= total;
  else values.fill(1 / values.length);
}

/** The components' distributions for one group. Entropy weighting asks them thousands of times, hence the tables. */
class Dirichlets {
  readonly #group: Group;
  /** A row for each component, as wide as the counts. */
  readonly #alphas: Float64Array;
  readonly #logGammas: Float64Array;
  /** For each component. */
  readonly #strengths: Float64Array;
  readonly #logGammasOfStrengths: Float64Array;
  readonly #raised: Float64Array;

  constructor(mixture: readonly Component[], group: Group) {
    this.#group = group;
    this.#alphas = Float64Array.from(mixture.flatMap(({ alphas }) => alphas));
    this.#logGammas = this.#alphas.map(logGamma);
    this.#strengths = Float64Array.from(mixture, ({ alphas }) => sumOver(Float64Array.from(alphas), group));
    this.#logGammasOfStrengths = this.#strengths.map(logGamma);
    this.#raised = new Float64Array(mixture[0].alphas.length);
  }

  addLogLikelihoods(counts: Float64Array, sums: Float64Array): void {
    const { start, end } = this.#group;
    const alphas = this.#alphas, logGammas = this.#logGammas, raised = this.#raised;
    const total = sumOver(counts, this.#group);
    for (let component = 0, row = 0; component < sums.length; component++, row += raised.length) {
      let result = this.#logGammasOfStrengths[component] - logGamma(this.#strengths[component] + total);
      let seen = 0;
      for (let index = start; index < end; index++) {
        if (counts[index] === 0) continue;
        raised[seen++] = alphas[row + index] + counts[index];
        result -= logGammas[row + index];
      }
      sums[component] += result + sumOfLogGammas(raised, seen);
    }
  }

  /** The components' posterior means, each times its share. */
  putMean(counts: Float64Array, shares: Float64Array, result: Float64Array): void {
    const { start, end } = this.#group;
    const alphas = this.#alphas;
    const total = sumOver(counts, this.#group);
    for (let index = start; index < end; index++) result[index] = 0;
    for (let component = 0, row = 0; component < shares.length; component++, row += result.length) {
      const scale = shares[component] / (total + this.#strengths[component]);
      for (let index = start; index < end; index++) result[index] += scale * (counts[index] + alphas[row + index]);
    }
  }
}

/** With `byCounts` there is a component for each count, which is its weight. */
function createEstimator(
  mixture: readonly Component[], groups: readonly Group[] = [{ start: 0, end: mixture[0].alphas.length }],
  byCounts = false,
): Estimator {
  const parts = groups.map((group) => new Dirichlets(mixture, group));
  const logWeights = Float64Array.from(mixture, ({ weight }) => Math.log(weight));
  const shares = new Float64Array(mixture.length);
  const result = new Float64Array(mixture[0].alphas.length);

  /** In proportion to the probability of each component, given the counts. */
  function weighComponents(counts: Float64Array): void {
    for (const part of parts) part.addLogLikelihoods(counts, shares);
    let greatest = -Infinity;
    for (let at = 0; at < shares.length; at++) greatest = Math.max(greatest, shares[at] += logWeights[at]);
    for (let at = 0; at < shares.length; at++) shares[at] = Math.exp(shares[at] - greatest);
  }

  return (counts, forced) => {
    shares.fill(0);
    if (forced !== undefined) shares[forced] = 1;
    else if (byCounts) shares.set(counts);
    else if (mixture.length > 1) weighComponents(counts);
    toShares(shares);
    for (const part of parts) part.putMean(counts, shares, result);
    return result;
  };
}

export function createEstimators(prior: Omit<Prior, 'alphabet'>): Estimators {
  return {
    moves: createEstimator(prior.moves, MOVE_GROUPS),
    match: createEstimator(prior.match, undefined, prior.fromMatrix),
    insert: createEstimator(prior.insert),
  };
}
