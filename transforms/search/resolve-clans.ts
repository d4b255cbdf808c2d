// The stage that leaves each stretch of a sequence to one family of a clan.
import { HmmstreamError, type WarningListener } from '../../lib/base/errors.js';
import { checkRefusals } from '../../lib/base/options.js';
import { type ClanTable, rowFor } from '../../lib/model/model-table.js';
import { applyRule, clanRule } from '../../lib/results/domain-rules.js';
import type { HitRecord } from '../../lib/results/records.js';
import { createSearchStage } from '../core/search-stage.js';
import { bySequence } from '../core/sequence-hits.js';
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
  const rule = clanRule(clans);
  return createSearchStage<HitRecord, HitRecord>({
    name: 'resolveClans',
    takes: 'hits',
    open({ models }) {
      if (!models.some((model) => rowFor(clans, model))) onWarning?.('the table of clans lists none of the models');
      let latest = -1;
      return bySequence((hits) => {
        const { index } = hits[0].sequence;
        if (index <= latest) throw new HmmstreamError('usage', 'resolveClans() must come before rank()');
        latest = index;
        return applyRule(rule, hits).map((hit) => ({ ...hit, clan: rowFor(clans, hit.model)?.clan ?? null }));
      });
    },
  });
}
