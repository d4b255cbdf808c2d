// The order of a report's hits: by P-value, or by score where scores decide inclusion.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import { asHmmer3 } from '../../model/hmmer3-view.js';
import type { Rank, Rankable } from '../../results/rank.js';
import type { SearchStart } from '../../results/records.js';
import { usesCutoffs } from '../../results/thresholds.js';
import { forwardLogPValue } from '../scoring/pvalues.js';

/** Ties go by the target's name, then by the first aligned residue, then by input order. */
export function ranking({ models, groupBy, thresholds }: SearchStart): (hit: Rankable) => Rank {
  const isByScore = usesCutoffs(thresholds) || thresholds.inclusionScore !== undefined;
  const statistics = (index: number): ScoreStatistics => asHmmer3(models[index]).hmmer3.statistics as ScoreStatistics;
  return ({ model, sequence, score, firstResidue = 0 }) => {
    const { name, index } = groupBy === 'model' ? sequence : model;
    const first = isByScore ? -score : forwardLogPValue(score, statistics(model.index).forward);
    return { first, name, second: firstResidue, third: index };
  };
}
