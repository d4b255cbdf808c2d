// The steps of a stage that must see all the hits of a sequence together.
import type { Hit, HitRecord } from '../../lib/results/records.js';
import type { SearchSteps } from './search-stage.js';

/** Before rank(), a sequence's hits are consecutive in either grouping. `revise` gives what becomes of them. */
export function bySequence(revise: (hits: Hit[]) => Hit[]): SearchSteps<HitRecord, HitRecord> {
  const hits: Hit[] = [];
  return {
    * transform(record) {
      const isSameSequence = record.type === 'hit' && record.sequence.index === hits[0]?.sequence.index;
      if (hits.length > 0 && !isSameSequence) yield* revise(hits.splice(0));
      if (record.type === 'hit') hits.push(record);
      else yield record;
    },
  };
}
