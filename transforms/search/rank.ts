// The stage that puts the best hits first.
import { engineOf } from '../../lib/engines/index.js';
import { footprint, type Hit, type HitRecord } from '../../lib/results/records.js';
import { createSearchStage } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';
import { type MemoryOptions, Spool } from '../io/spool.js';

/** Gives each model's hits (or each sequence's), best first, and then its summary. */
export function rank(options: MemoryOptions = {}): Stage<HitRecord, HitRecord> {
  return createSearchStage<HitRecord, HitRecord>({
    name: 'rank',
    takes: 'hits',
    open(search) {
      const spool = new Spool<Hit>(options, engineOf(search).hitOrder(search));
      let ranked: Generator<Hit> | undefined;
      let next: Hit | undefined;
      return {
        * transform(record) {
          if (record.type === 'hit') return spool.add(record, footprint(record));
          if (record.type === 'summary') {
            // Every model's hits come before the first model's summary, so one pass serves all the summaries.
            if (!next) next = (ranked = spool.drain()).next().value;
            while (next && (!record.model || next.model.index === record.model.index)) {
              yield next;
              next = ranked?.next().value;
            }
          }
          yield record;
        },
        close: () => spool.close(),
      };
    },
  });
}
