// The stage that puts the best hits first.
import { groupOf } from '../../lib/base/rows.js';
import { hitOrder } from '../../lib/engines/index.js';
import { footprint, type Hit, type HitRecord, type SearchStart } from '../../lib/results/records.js';
import { createSearchStage, type SearchSteps, stepsOf } from '../core/search-stage.js';
import type { Stage } from '../core/stage.js';
import { groupByGroup, RowSpool } from '../io/row-spool.js';
import { type MemoryOptions, Spool } from '../io/spool.js';
import type { ResultBlock } from './result-block.js';

/** Of blocks, only the keys are sorted; the hits are made when the ranked blocks are rendered or unpacked. */
function byModel(search: SearchStart, options: MemoryOptions): SearchSteps<HitRecord, HitRecord> {
  const hits = new Spool<Hit>(options, hitOrder(search));
  const keys = new RowSpool(options, true);
  // Every model's hits come before the first model's summary, so one pass over a spool serves all the summaries.
  const hitsOf = groupByGroup(() => hits.drain(), ({ model }) => model.index);
  const keysOf = groupByGroup(() => keys.drain(), groupOf);
  let latest: ResultBlock | undefined;

  /** Somebody has begun to look at the records, so those that came as blocks must join the plain ones. */
  function unpackKeys(like: ResultBlock): void {
    latest = undefined;
    for (const block of like.withKeys<Hit>(keys.drain())) {
      for (const hit of block.unpack()) hits.add(hit, footprint(hit));
    }
  }

  return {
    * transform(record) {
      if (record.type === 'hit') {
        if (latest) unpackKeys(latest);
        return hits.add(record, footprint(record));
      }
      if (record.type === 'summary' && record.model) {
        yield* hitsOf(record.model.index);
        if (latest) yield* latest.withKeys<Hit>(keysOf(record.model.index), record);
      }
      yield record;
    },
    transformBlock(block) {
      latest = block.with({ keys: () => [] });
      keys.add(block.keys());
      return [];
    },
    close() {
      hits.close();
      keys.close();
    },
  };
}

/** Gives each model's hits (or each sequence's), best first, and then its summary. */
export function rank(options: MemoryOptions = {}): Stage<HitRecord, HitRecord> {
  return createSearchStage<HitRecord, HitRecord>({
    name: 'rank',
    takes: 'hits',
    open: (search) => (search.groupBy === 'model' ? byModel(search, options) : stepsOf(search, ['rankBySequence'])),
  });
}
