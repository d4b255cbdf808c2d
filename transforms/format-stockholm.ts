// The stage that writes each model's domains as a multiple alignment.
import { HmmstreamError } from '../lib/base/errors.js';
import { RowNamer } from '../lib/report/row-names.js';
import type { HitRecord } from '../lib/results/records.js';
import { requireRanking } from './core/ranked.js';
import { createSearchStage } from './core/search-stage.js';
import type { Stage } from './core/stage.js';
import { PathAlignment } from './storage/path-alignment.js';
import type { MemoryOptions } from './storage/spool.js';

/**
 * Writes one Stockholm alignment for each model that has domains to report, with rows named `name/from-to` and an
 * RF line that marks the match columns. It needs ranked hits, grouped by model.
 */
export function formatStockholm(options: MemoryOptions = {}): Stage<HitRecord, Uint8Array> {
  return createSearchStage<HitRecord, Uint8Array>({
    name: 'formatStockholm',
    takes: 'hits',
    bytesOut: true,
    open(search) {
      if (search.groupBy !== 'model') throw new HmmstreamError('usage', 'formatStockholm() needs groupBy: \'model\'');
      const checkOrder = requireRanking('formatStockholm', search);
      let current: { alignment: PathAlignment; namer: RowNamer } | undefined;
      return {
        * transform(record) {
          checkOrder(record);
          if (record.type === 'hit' && record.domains.length > 0) {
            const model = search.models[record.model.index];
            const { alignment, namer } = current
              ??= { alignment: new PathAlignment(model, options), namer: new RowNamer() };
            const { accession, description } = record.sequence;
            for (const domain of record.domains) {
              const { residues, modelFrom, modelTo, states } = domain;
              const path = { sequenceFrom: 1, sequenceTo: residues.length, modelFrom, modelTo, states };
              alignment.add({ name: namer.nameOf(record, domain), accession, description, residues, path });
            }
          } else if (record.type === 'summary' && current) {
            yield* current.alignment.drain({ name: record.model?.name });
            current.alignment.close();
            current = undefined;
          }
        },
        close: () => current?.alignment.close(),
      };
    },
  });
}
