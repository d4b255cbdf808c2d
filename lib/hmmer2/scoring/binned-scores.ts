// Viterbi scores for a histogram, which needs only their whole bits.
import { toBits } from '../../model/arithmetic.js';
import type { Model } from '../../model/model.js';
import { type Residues, residuesAt, sequenceCount } from '../../sequences/batch.js';
import { binOf } from '../../statistics/histogram.js';
import { LARGEST_FILTERED_BATCH, lengthAt } from '../kernels/filters.js';
import { kernels } from '../kernels/thread.js';
import { greatest } from '../kernels/wings.js';
import { PreparedModel } from './prepared-model.js';

/** Where the best single domain settles the whole bits of the Viterbi score: that score, or a little more. */
export function quickScores({ domain }: PreparedModel, batch: Residues): (number | undefined)[] {
  if (!domain || batch.residues.length > LARGEST_FILTERED_BATCH) return [];
  const positions = [...Array(sequenceCount(batch)).keys()];
  const results = kernels.filters.run(domain, batch, positions);
  return positions.map((at) => {
    const score = lengthAt(batch, at) > 0 ? domain.toScore(results[at]) : undefined;
    return score !== undefined && binOf(toBits(score)) === binOf(toBits(score - domain.slack)) ? score : undefined;
  });
}

/** In thousandths of a bit: each is in the right whole bit, and the best is exact. */
export function binnedScores(model: Model, batch: Residues): Float64Array {
  const prepared = new PreparedModel(model);
  const exact = (position: number): number => kernels.viterbi.score(prepared.viterbi, residuesAt(batch, position));
  const quick = quickScores(prepared, batch);
  const scores = new Float64Array(sequenceCount(batch)).map((_, position) => quick[position] ?? exact(position));
  const nearlyBest = greatest(scores) - (prepared.domain?.slack ?? 0);
  return scores.map((score, at) => (score >= nearlyBest && score === quick[at] ? exact(at) : score));
}
