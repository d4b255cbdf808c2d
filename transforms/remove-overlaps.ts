// The stage that leaves each stretch of a sequence to one domain.
import { HmmstreamError } from '../lib/base/errors.js';
import { bestDisjointDomains } from '../lib/results/overlap.js';
import type { Hit, HitRecord } from '../lib/results/records.js';
import { createSearchStage } from './core/search-stage.js';
import type { Stage } from './core/stage.js';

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
      const hits: Hit[] = [];
      return {
        * transform(record) {
          if (record.type === 'hit') {
            hits.push(record);
            return;
          }
          const kept = bestDisjointDomains(hits.flatMap(({ domains }) => domains));
          for (const hit of hits.splice(0)) {
            const domains = hit.domains.filter((domain) => kept.has(domain));
            if (domains.length > 0 || hit.domains.length === 0) yield { ...hit, domains };
          }
          yield record;
        },
      };
    },
  });
}
