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

function sumOver(values: Float64Array, start = 0, end = values.length): number {
  let total = 0;
  for (let index = start; index < end; index++) total += values[index];
  return total;
}

/** Scales the values to sum to 1, in place. Values that are all 0 share it equally. */
function toShares(values: Float64Array): void {
  const total = sumOver(values);
  if (total > 0) for (let index = 0; index < values.length; index++) values[index] /= total;
  else values.fill(1 / values.length);
}

/** One component's distribution for one group. Entropy weighting asks it thousands of times, hence the tables. */
class Dirichlet {
  readonly #group: Group;
  readonly #alphas: Float64Array;
  readonly #logGammas: Float64Array;
  readonly #raised: Float64Array;
  readonly #strength: number;
  readonly #logGammaOfStrength: number;

  constructor(alphas: readonly number[], group: Group) {
    this.#group = group;
    this.#alphas = Float64Array.from(alphas);
    this.#logGammas = this.#alphas.map(logGamma);
    this.#raised = new Float64Array(alphas.length);
    this.#strength = sumOver(this.#alphas, group.start, group.end);
    this.#logGammaOfStrength = logGamma(this.#strength);
  }

  /** `total` is the sum of the group's counts. */
  logLikelihood(counts: Float64Array, total: number): number {
    let result = this.#logGammaOfStrength - logGamma(this.#strength + total);
    let seen = 0;
    for (let index = this.#group.start; index < this.#group.end; index++) {
      if (counts[index] === 0) continue;
      this.#raised[seen++] = this.#alphas[index] + counts[index];
      result -= this.#logGammas[index];
    }
    return result + sumOfLogGammas(this.#raised, seen);
  }

  /** Adds its posterior mean, times `share`, to the result. */
  addMean(counts: Float64Array, total: number, share: number, result: Float64Array): void {
    const alphas = this.#alphas;
    const scale = share / (total + this.#strength);
    for (let index = this.#group.start; index < this.#group.end; index++) {
      result[index] += scale * (counts[index] + alphas[index]);
    }
  }
}

/** With `byCounts` there is a component for each count, which is its weight. */
function createEstimator(
  mixture: readonly Component[], groups: readonly Group[] = [{ start: 0, end: mixture[0].alphas.length }],
  byCounts = false,
): Estimator {
  const parts = groups.map((group) =>
    ({ ...group, components: mixture.map(({ alphas }) => new Dirichlet(alphas, group)) }));
  const logWeights = Float64Array.from(mixture, ({ weight }) => Math.log(weight));
  const shares = new Float64Array(mixture.length);
  const result = new Float64Array(mixture[0].alphas.length);

  /** In proportion to the probability of each component, given the counts. */
  function weighComponents(counts: Float64Array): void {
    for (const { start, end, components } of parts) {
      const total = sumOver(counts, start, end);
      for (let at = 0; at < shares.length; at++) shares[at] += components[at].logLikelihood(counts, total);
    }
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
    result.fill(0);
    for (const { start, end, components } of parts) {
      const total = sumOver(counts, start, end);
      for (let at = 0; at < shares.length; at++) components[at].addMean(counts, total, shares[at], result);
    }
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
