// The base of the stages after `score`, which learn from the stream's first record what is being searched.
import { HmmstreamError } from '../../lib/base/errors.js';
import { createStep, type StepCall } from '../../lib/engines/steps.js';
import type { HitRecord, SearchStart } from '../../lib/results/records.js';
import { ResultBlock } from '../search/result-block.js';
import { createStage, type Output, type Stage } from './stage.js';

export interface SearchSteps<In, Out> {
  /** Gets every record, the start record too. */
  transform(record: In): Output<Out> | undefined;
  /** Takes a block as it is. If it gives undefined, or is absent, `transform` gets the block's records. */
  transformBlock?(block: ResultBlock): Output<Out> | undefined;
  close?(): unknown;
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
const PLACES = {
  comparisons: 'between score() and annotateEValues()',
  hits: 'after annotateEValues() or search() with records: true',
};

/** The steps fail if their records come from the wrong stage, or stop before the end record. */
export function searchSteps<In extends { type: string }, Out>(
  { name, takes, open }: SearchStageDefinition<In, Out>,
): { transform(record: In | ResultBlock): Output<Out> | undefined; flush(): undefined; close(): unknown } {
  let steps: SearchSteps<In, Out> | undefined;
  let ended = false;

  function transform(record: In): Output<Out> | undefined {
    if (record.type === 'start' && !steps) steps = open(record as unknown as SearchStart);
    if (!steps || ended || FOREIGN_RECORDS[takes].includes(record.type)) {
      const place = PLACES[takes];
      throw new HmmstreamError('usage', `${name}() must come ${place}, and get the records of one search`);
    }
    ended = record.type === 'end';
    return steps.transform(record);
  }

  function* unpacked(block: ResultBlock): Output<Out> {
    for (const record of block.unpack()) yield* transform(record as unknown as In) ?? [];
  }

  return {
    transform(record) {
      if (!(record instanceof ResultBlock)) return transform(record);
      return (record.holds === takes ? steps?.transformBlock?.(record) : undefined) ?? unpacked(record);
    },
    flush() {
      if (ended) return undefined;
      throw new HmmstreamError('usage', `${name}() got no end record; a stage before it must pass on every record`);
    },
    close: () => steps?.close?.(),
  };
}

export function createSearchStage<In extends { type: string }, Out>(
  definition: SearchStageDefinition<In, Out>,
): Stage<In, Out> {
  return createStage<In, Out>({ bytesOut: definition.bytesOut, takesBlocks: 'results', ...searchSteps(definition) });
}

/** The steps of a stage that is one of lib's steps: it runs on plain records here, and is added to blocks. */
export function stepsOf<In extends HitRecord | { type: string }>(
  search: SearchStart, call: StepCall,
): Required<Omit<SearchSteps<In, HitRecord>, 'close'>> {
  return {
    transform: createStep(search, call) as SearchSteps<In, HitRecord>['transform'],
    transformBlock: (block) => [block.withStep<HitRecord>(call)],
  };
}
