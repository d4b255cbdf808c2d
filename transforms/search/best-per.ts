// The stage that keeps only the best hits.
import { checkChoice, checkRefusals } from '../../lib/base/options.js';
import { bySample } from '../../lib/results/by-sample.js';
import type { HitRecord, SearchStart } from '../../lib/results/records.js';
import { createSearchStage, type SearchSteps, stepsOf } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

function bestPerModel(search: SearchStart): SearchSteps<HitRecord, HitRecord> {
  const finishedBy = bySample(search, 'bestPer');
  return {
    * transform(record) {
      for (const [, found] of finishedBy(record)) {
        for (const [, { best, copies }] of [...found].sort(([a], [b]) => a - b)) yield { ...best, copies };
      }
      if (record.type !== 'hit') yield record;
    },
  };
}

/**
 * Of the hits with a reported domain, keeps the best-scoring: of each sequence, or of each model in each sample. The
 * latter tell their number of `copies`, and come in library order after their sample's summaries, so this stage goes
 * last. It needs `groupBy: 'sequence'`.
 */
export function bestPer(unit: 'model' | 'sequence'): Stage<HitRecord, HitRecord> {
  checkChoice('unit', unit ?? '', ['model', 'sequence']);
  return createSearchStage<HitRecord, HitRecord>({
    name: 'bestPer',
    takes: 'hits',
    open(search) {
      checkRefusals([[search.groupBy !== 'sequence', 'bestPer() needs groupBy: \'sequence\'']]);
      return unit === 'model' ? bestPerModel(search) : stepsOf(search, ['bestPerSequence']);
    },
  });
}
