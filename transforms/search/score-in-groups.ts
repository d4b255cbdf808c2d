// Scores a library that is on disk a group at a time, and joins the groups' records into those of a single pass.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { engineOf } from '../../lib/engines/index.js';
import type { Model } from '../../lib/model/model.js';
import { FILTER_NAMES } from '../../lib/results/filter-counts.js';
import {
  type Comparison, footprint, type ScoreRecord, type SearchEnd, type SequenceDone,
} from '../../lib/results/records.js';
import { type SequenceBatch, sequenceCount } from '../../lib/sequences/batch.js';
import { batchesOf, createBatchStage, type SequenceInput } from '../core/batch-stage.js';
import type { Stage } from '../core/stage.js';
import { type Progress, score, type ScoreOptions } from './score.js';
import { KeptBatches } from '../io/kept-batches.js';
import { Spool } from '../io/spool.js';
import { createWorkerPool } from '../threads/pool.js';

type SequenceRecord = Comparison | SequenceDone;

const SEQUENCE_DONE_BYTES = 500;

/** Each group has ended every sequence; only the last may, with the counts of all. */
function* joinSequences(records: Iterable<SequenceRecord>): Generator<SequenceRecord> {
  let done: SequenceDone | undefined;
  for (const record of records) {
    if (done && done.sequence.index !== record.sequence.index) {
      yield done;
      done = undefined;
    }
    if (record.type === 'comparison') yield record;
    else if (!done) done = record;
    else if (done.filters) for (const name of FILTER_NAMES) done.filters[name] += record.filters?.[name] ?? 0;
  }
  if (done) yield done;
}

function joinEnds(earlier: SearchEnd | undefined, end: SearchEnd): SearchEnd {
  if (!earlier) return end;
  const { passed, misses, filters } = earlier;
  return {
    ...end,
    passed: { prefilter: passed.prefilter + end.passed.prefilter, bound: passed.bound + end.passed.bound },
    misses: misses?.concat(end.misses ?? []),
    ...filters && { filters: filters.concat(end.filters ?? []) },
  };
}

/**
 * By sequence, the gate takes the models before this one for Z. A group does not see those before it, so it would let
 * more through, for `annotateEValues` to drop. Their number is a Z that is never too strict, and spares that work.
 */
function thresholdsFor(modelsBefore: number, { groupBy, thresholds }: ScoreOptions): ScoreOptions['thresholds'] {
  const isOpen = groupBy === 'sequence' && !thresholds?.databaseSize && modelsBefore > 0;
  return isOpen ? { ...thresholds, databaseSize: modelsBefore } : thresholds;
}

export function scoreInGroups(
  models: readonly Model[], groups: () => Iterable<Model[]>, options: ScoreOptions,
): Stage<SequenceInput, ScoreRecord> {
  const { search } = engineOf(options).configure(models, options);
  const sequences = new KeptBatches();
  const records = new Spool<SequenceRecord>({}, (a, b) => a.sequence.index - b.sequence.index);
  // Threads that last from group to group warm up only once.
  const ownPool = options.pool || options.threads === 0 ? undefined : createWorkerPool(options);
  const closing = new AbortController();
  const past = { models: 0, candidates: 0 };
  let sequenceTotal = 0;
  let end: SearchEnd | undefined;

  async function searchGroup(group: Model[]): Promise<[]> {
    const before = { ...past };
    const onProgress = (progress: Progress): void => options.onProgress?.({
      ...progress,
      candidates: past.candidates = before.candidates + progress.candidates,
      share: (before.models + group.length * progress.sequences / sequenceTotal) / models.length,
    });
    const keep = async (source: AsyncIterable<ScoreRecord>): Promise<void> => {
      for await (const record of source) {
        if (record.type === 'end') end = joinEnds(end, record);
        if (record.type === 'sequence-done') records.add(record, SEQUENCE_DONE_BYTES);
        if (record.type !== 'comparison') continue;
        records.add({ ...record, modelIndex: before.models + record.modelIndex }, footprint(record));
      }
    };
    const stage = score(group, {
      ...options,
      thresholds: thresholdsFor(before.models, options),
      pool: options.pool ?? ownPool,
      onProgress,
      onWarning: end ? undefined : options.onWarning,
    });
    // The next group takes this one's memory, so the threads must have been told to forget it.
    const closed = new Promise((resolve) => stage.once('close', resolve));
    await pipeline(Readable.from(sequences.replay(), { highWaterMark: 1 }), stage, keep, { signal: closing.signal });
    await closed;
    past.models += group.length;
    return [];
  }

  function keepAll(batches: Iterable<SequenceBatch>): [] {
    for (const batch of batches) sequenceTotal += sequenceCount(sequences.keep(batch));
    return [];
  }

  return createBatchStage<ScoreRecord>({
    limit: 1,
    start: (batch) => keepAll([batch]),
    startPiece: (piece) => keepAll(batchesOf(piece)),
    * startLast() {
      for (const group of groups()) yield searchGroup(group);
    },
    * flush() {
      yield { type: 'start', models, ...search };
      yield* joinSequences(records.drain());
      yield end as SearchEnd;
    },
    close() {
      closing.abort();
      sequences.close();
      records.close();
      return ownPool?.close();
    },
  }, options);
}
