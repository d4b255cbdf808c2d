// The base of the stages after `score`, which learn from the stream's first record what is being searched.
import { HmmstreamError } from '../../lib/base/errors.js';
import type { SearchStart } from '../../lib/results/records.js';
import { createStage, type Output, type Stage } from './stage.js';

export interface SearchSteps<In, Out> {
  /** Gets every record, the start record too. */
  transform(record: In): Output<Out> | undefined;
  close?(): void;
}

export interface SearchStageDefinition<In, Out> {
  /** The factory's name, for messages. */
  name: string;
  /** Whether it takes comparisons, as they are before annotateEValues(), or hits, as they are after it. */
  takes: 'comparisons' | 'hits';
  bytesOut?: boolean;
  open(search: SearchStart): SearchSteps<In, Out>;
}

const FOREIGN_RECORDS = { comparisons: ['hit', 'summary'], hits: ['comparison', 'sequence-done'] };

/** The stage fails if its records come from the wrong stage, or stop before the end record. */
export function createSearchStage<In extends { type: string }, Out>(
  { name, takes, bytesOut, open }: SearchStageDefinition<In, Out>,
): Stage<In, Out> {
  let steps: SearchSteps<In, Out> | undefined;
  let ended = false;
  return createStage<In, Out>({
    bytesOut,
    transform(record) {
      if (record.type === 'start' && !steps) steps = open(record as unknown as SearchStart);
      if (!steps || ended || FOREIGN_RECORDS[takes].includes(record.type)) {
        const place = takes === 'hits' ? 'after annotateEValues()' : 'between score() and annotateEValues()';
        throw new HmmstreamError('usage', `${name}() must come ${place}, and get the records of one search`);
      }
      ended = record.type === 'end';
      return steps.transform(record);
    },
    flush() {
      if (ended) return undefined;
      throw new HmmstreamError('usage', `${name}() got no end record; a stage before it must pass on every record`);
    },
    close: () => steps?.close?.(),
  });
}
