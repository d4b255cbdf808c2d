// The lines of results in parts, as the blocks that a search gives. Threads parse them.
import { omit } from '../../../lib/base/omit.js';
import { rowsOf } from '../../../lib/base/rows.js';
import type { Comparison, SearchStart, SequenceDone } from '../../../lib/results/records.js';
import { cutLines, type PathRange } from '../../io/path-ranges.js';
import type { ThreadOptions, Threads } from '../../threads/threads.js';
import { prepareSearch } from '../prepared-search.js';
import { BLOCK_BODY_BYTES, type BlockOrigin, ResultBlock } from '../result-block.js';

export interface ResultLines extends PathRange {
  /** What to add to the indexes of its sequences. */
  shift: number;
}

export type Results = ResultBlock<Comparison | SequenceDone>;

/** Nanoseconds to parse and pack a byte. */
const PARSING_COST = 25;
/** How the line of a `sequence-done` record starts. */
const SEQUENCE_DONE = '{"type":"seq';

/** For a search whose comparisons have all been made: threads need its models only to threshold and to render. */
export function originOf(start: SearchStart, { threads, pool }: ThreadOptions): BlockOrigin {
  const [{ models }, search] = [start, omit(start, 'type', 'models')];
  return { start, prepared: prepareSearch(models, { search, modelCount: models.length }), threads: { threads, pool } };
}

/** Starts a task each time it is asked. */
export function* resultTasks(
  stretches: Iterable<ResultLines>, origin: BlockOrigin, threads: Threads,
): Generator<Promise<Results>> {
  const last = origin.start.groupBy === 'sequence' ? SEQUENCE_DONE : '';
  for (const stretch of stretches) {
    for (const range of cutLines(stretch, BLOCK_BODY_BYTES, last)) {
      yield threads.call('parseResultLines', PARSING_COST * range.length, origin.prepared.job, range, stretch.shift)
        .then(({ heads, bodies, sequences }) => new ResultBlock(origin, {
          keys: () => rowsOf({ heads, bodies }), isCorrected: true, sequences, steps: [],
        }));
    }
  }
}
