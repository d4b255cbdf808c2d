// The stage that leaves each stretch of a sequence to one family of a clan.
import { HmmstreamError, type WarningListener } from '../../lib/base/errors.js';
import { checkRefusals } from '../../lib/base/options.js';
import { groupOf } from '../../lib/base/rows.js';
import { type ClanTable, rowFor, tableFor } from '../../lib/model/model-table.js';
import type { HitRecord } from '../../lib/results/records.js';
import { createSearchStage, stepsOf } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';

export interface ResolveClansOptions {
  onWarning?: WarningListener;
}

/**
 * Where the alignments of two domains of one clan overlap, keeps the one with the better E-value, or both if they may
 * nest. Hits gain their `clan`, and those that lose all their domains are dropped. It must come before rank().
 */
export function resolveClans(clans: ClanTable, { onWarning }: ResolveClansOptions = {}): Stage<HitRecord, HitRecord> {
  checkRefusals([[typeof clans !== 'object' || !clans, 'clans must be a table, as loadClans() gives']]);
  return createSearchStage<HitRecord, HitRecord>({
    name: 'resolveClans',
    takes: 'hits',
    open(search) {
      const { models, groupBy } = search;
      if (!models.some((model) => rowFor(clans, model))) onWarning?.('the table of clans lists none of the models');
      const { transform } = stepsOf<HitRecord>(search, ['resolveClans', clans]);
      let latest = -1;
      return {
        transform(record) {
          const index = record.type === 'hit' ? record.sequence.index : latest;
          if (index < latest) throw new HmmstreamError('usage', 'resolveClans() must come before rank()');
          latest = index;
          return transform(record);
        },
        // By model, rank() would part the hits of a sequence before the step could run.
        transformBlock(block) {
          if (groupBy === 'model') return undefined;
          const found = [...new Set(block.keys().map((key) => models[groupOf(key)]))];
          return [block.withStep<HitRecord>(['resolveClans', tableFor(clans, found)])];
        },
      };
    },
  });
}
