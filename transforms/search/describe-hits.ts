// The stage that tells of each hit what its model is, and by which cutoff it was reported.
import { groupOf } from '../../lib/base/rows.js';
import { rowFor } from '../../lib/model/model-table.js';
import type { HitRecord } from '../../lib/results/records.js';
import { createSearchStage, stepsOf } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

/** Gives each hit its `cutoff` and `model.description`: that of the table of cutoffs, or else the model's own. */
export function describeHits(): Stage<HitRecord, HitRecord> {
  return createSearchStage<HitRecord, HitRecord>({
    name: 'describeHits',
    takes: 'hits',
    open(search) {
      const { cutoffTable } = search.thresholds;
      const definitionsOf = (indexes: number[]): Map<number, string | undefined> =>
        new Map(
          cutoffTable ? indexes.map((index) => [index, rowFor(cutoffTable, search.models[index])?.description]) : [],
        );
      let plain: ReturnType<typeof stepsOf<HitRecord>> | undefined;
      return {
        transform(record) {
          if (record.type !== 'hit') return [record];
          plain ??= stepsOf(search, ['describeHits', definitionsOf(search.models.map((_, index) => index))]);
          return plain.transform(record);
        },
        transformBlock(block) {
          const definitions = definitionsOf(block.keys().map(groupOf));
          return [block.withStep<HitRecord>(['describeHits', definitions])];
        },
      };
    },
  });
}
