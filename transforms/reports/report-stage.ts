// The base of the stages that turn ranked hits into text.
import type { HitRecord, SearchStart } from '../../lib/results/records.js';
import { requireRanking } from '../core/ranked.js';
import { createSearchStage, type SearchSteps } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

export function createReportStage(
  name: string, open: (search: SearchStart) => SearchSteps<HitRecord, Uint8Array>,
): Stage<HitRecord, Uint8Array> {
  return createSearchStage<HitRecord, Uint8Array>({
    name,
    takes: 'hits',
    bytesOut: true,
    open(search) {
      const { transform, close } = open(search);
      const checkOrder = requireRanking(name, search);
      return {
        transform(record) {
          checkOrder(record);
          return transform(record);
        },
        close,
      };
    },
  });
}
