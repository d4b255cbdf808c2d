// The composition correction (Barrett, Hughey and Karplus 1997). A second null model emits the average of the
// states that a path visits; a match that it explains nearly as well as the model does is mostly composition.
import { normalize, toBits } from '../../model/arithmetic.js';
import type { Model } from '../../model/model.js';
import type { Comparison, ScoredDomain } from '../../results/records.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { kernels } from '../kernels/thread.js';
import { logSum } from '../model/log-sum.js';
import { scoreEmissions } from '../model/profile.js';

const { fround } = Math;

/** The second null model is taken to be 256 times less likely than the first. */
const PRIOR_SCORE = -8000;

export function correction(model: Model, domains: readonly ScoredDomain[]): number {
  const { size, symbols, codes } = ALPHABETS[model.alphabet];
  const average = new Float32Array(size);
  for (const domain of domains) kernels.emissions.add(model, domain, average);
  normalize(average);

  const scores = new Float32Array(symbols.length);
  scoreEmissions(model, average, 0, scores, 0);
  let total = PRIOR_SCORE;
  for (const { residues } of domains) {
    for (let at = 0; at < residues.length; at++) total += scores[codes[residues.charCodeAt(at)]];
  }
  return toBits(logSum(0, total));
}

/** Corrects each domain. A Forward score, which is no sum of domains, is corrected over the whole path. */
export function correctComposition(model: Model, comparison: Comparison, forward: boolean): Comparison {
  const domains = comparison.domains.map((domain) => {
    const null2 = correction(model, [domain]);
    return { ...domain, score: fround(domain.score - null2), null2 };
  });
  const score = forward ? fround(comparison.score - correction(model, domains)) : comparison.score;
  return { ...comparison, score, domains };
}
