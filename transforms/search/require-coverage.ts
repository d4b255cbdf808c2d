// The stage that drops the domains that match too little of their model.
import { checkNumber } from '../../lib/base/options.js';
import type { HitRecord } from '../../lib/results/records.js';
import { createSearchStage, stepsOf } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

/**
 * Keeps the domains whose alignment spans at least this share of the model's nodes, from 0 to 1, and the hits that
 * have one. Scores, E-values and domain numbers stay as they were.
 */
export function requireCoverage(minCoverage: number): Stage<HitRecord, HitRecord> {
  checkNumber('minCoverage', minCoverage ?? NaN, { min: 0, max: 1 });
  return createSearchStage<HitRecord, HitRecord>({
    name: 'requireCoverage',
    takes: 'hits',
    open: (search) => stepsOf(search, ['requireCoverage', minCoverage]),
  });
}
