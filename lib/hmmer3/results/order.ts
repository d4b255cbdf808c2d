// The order of a report's hits: by P-value, or by score where scores decide inclusion.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import { asHmmer3 } from '../../model/hmmer3-view.js';
import type { Hit, SearchStart } from '../../results/records.js';
import { usesCutoffs } from '../../results/thresholds.js';
import { forwardLogPValue } from '../scoring/pvalues.js';

const byBytes = (a: string, b: string): number => (a === b ? 0 : Buffer.compare(Buffer.from(a), Buffer.from(b)));

/** Ties go by the target's name, then by the first aligned residue, then by input order. */
export function hitOrder({ models, groupBy, thresholds }: SearchStart): (a: Hit, b: Hit) => number {
  const isByScore = usesCutoffs(thresholds) || thresholds.inclusionScore !== undefined;
  const statistics = (index: number): ScoreStatistics => asHmmer3(models[index]).hmmer3.statistics as ScoreStatistics;
  const key = ({ score, model }: Hit): number =>
    (isByScore ? -score : forwardLogPValue(score, statistics(model.index).forward));
  const target = groupBy === 'model' ? 'sequence' : 'model';
  return (a, b) => (groupBy === 'model' ? a.model.index - b.model.index : 0)
    || key(a) - key(b)
    || byBytes(a[target].name, b[target].name)
    || (a.firstResidue ?? 0) - (b.firstResidue ?? 0)
    || a[target].index - b[target].index;
}
