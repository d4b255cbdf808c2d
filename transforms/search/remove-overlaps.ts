// The stage that leaves each stretch of a sequence to one domain.
import { checkRefusals } from '../../lib/base/options.js';
import type { HitRecord } from '../../lib/results/records.js';
import { createSearchStage, stepsOf } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

/**
 * Keeps, for each sequence, the best-scoring set of domains that do not overlap, and drops the hits that lose all
 * of theirs. Scores, E-values and domain numbers stay as they were. It needs grouping by sequence.
 */
export function removeOverlaps(): Stage<HitRecord, HitRecord> {
  return createSearchStage<HitRecord, HitRecord>({
    name: 'removeOverlaps',
    takes: 'hits',
    open(search) {
      checkRefusals([[search.groupBy !== 'sequence', 'removeOverlaps() needs groupBy: \'sequence\'']]);
      return stepsOf(search, ['removeOverlaps']);
    },
  });
}
