// The stage that leaves each stretch of a sequence to one domain.
import { HmmstreamError } from '../../lib/base/errors.js';
import { applyRule, NO_OVERLAPS } from '../../lib/results/domain-rules.js';
import type { HitRecord } from '../../lib/results/records.js';
import { createSearchStage } from '../core/search-stage.js';
import { bySequence } from '../core/sequence-hits.js';
import type { Stage } from '../core/stage.js';

/**
 * Keeps, for each sequence, the best-scoring set of domains that do not overlap, and drops the hits that lose all
 * of theirs. Scores, E-values and domain numbers stay as they were. It needs grouping by sequence.
 */
export function removeOverlaps(): Stage<HitRecord, HitRecord> {
  return createSearchStage<HitRecord, HitRecord>({
    name: 'removeOverlaps',
    takes: 'hits',
    open({ groupBy }) {
      if (groupBy !== 'sequence') throw new HmmstreamError('usage', 'removeOverlaps() needs groupBy: \'sequence\'');
      return bySequence((hits) => applyRule(NO_OVERLAPS, hits));
    },
  });
}
