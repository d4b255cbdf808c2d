// Comparisons and hits as they travel between our stages: a key and some bytes for each, and the steps that the stages
// so far have asked for. The main thread reads only the keys; whoever unpacks the block runs the steps.
import { inLists, joinBodies, type Row } from '../../lib/base/rows.js';
import { type PendingResults, runSteps, type SearchRecord, type StepCall } from '../../lib/engines/steps.js';
import { sequenceIndexAt } from '../../lib/results/keys.js';
import type { PackedResults } from '../../lib/results/packed-results.js';
import type { SearchStart, Summary } from '../../lib/results/records.js';
import { Block } from '../core/blocks.js';
import { loaded } from '../io/row-spool.js';
import type { ThreadOptions } from '../threads/threads.js';
import type { PreparedSearch } from './prepared-search.js';

/** What the blocks of one search have in common. */
export interface BlockOrigin {
  start: SearchStart;
  prepared: PreparedSearch;
  threads: ThreadOptions;
}

export interface ResultContent {
  /** Each key is the head of a row, whose body is the comparison. */
  keys(isCorrected: boolean): Row[];
  /** Whether the composition correction is to be applied. It comes before all steps. */
  isCorrected: boolean;
  sequences?: PackedResults['sequences'];
  steps: readonly StepCall[];
  /** From rank(), when grouping by model: the summary that will follow these hits. */
  summary?: Summary;
}

/** The bodies of a block take some milliseconds to render. */
export const BLOCK_BODY_BYTES = 2 ** 17;
/** The main thread spends a fraction of that on a block, and must keep up with all the threads. */
const LEAST_BYTES_PER_THREAD = 2 ** 13;

export class ResultBlock<Record extends SearchRecord = SearchRecord> extends Block<Record> {
  readonly kind = 'results';

  constructor(readonly origin: BlockOrigin, readonly content: ResultContent) {
    super();
  }

  /** Before annotateEValues() it holds comparisons, and after it hits. */
  get holds(): 'comparisons' | 'hits' {
    return this.content.steps.length > 0 ? 'hits' : 'comparisons';
  }

  keys(): Row[] {
    return this.content.keys(this.content.isCorrected);
  }

  with<Next extends SearchRecord = Record>(changes: Partial<ResultContent>): ResultBlock<Next> {
    return new ResultBlock(this.origin, { ...this.content, ...changes });
  }

  withStep<Next extends SearchRecord = Record>(step: StepCall): ResultBlock<Next> {
    return this.with({ steps: [...this.content.steps, step] });
  }

  /** Blocks like this one for other keys, whose bodies are then in memory. */
  * withKeys<Next extends SearchRecord = Record>(keys: Iterable<Row>, summary?: Summary): Generator<ResultBlock<Next>> {
    const bytes = Math.max(BLOCK_BODY_BYTES, LEAST_BYTES_PER_THREAD * (this.origin.threads.threads ?? 0));
    for (const list of inLists(keys, bytes)) {
      const own = loaded(list);
      yield this.with({ keys: () => own, summary });
    }
  }

  /** What a thread needs to make its records. */
  pending(allocate?: (bytes: number) => Buffer): PendingResults {
    const { isCorrected, sequences, steps } = this.content;
    const keys = this.keys();
    const indexes = new Float64Array(keys.map(sequenceIndexAt));
    return { bodies: joinBodies(keys, allocate), indexes, isCorrected, sequences, steps };
  }

  unpack(): Record[] {
    return [...runSteps(this.origin.start, this.pending())] as Record[];
  }
}
