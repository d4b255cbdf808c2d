// The parts of a sharded search, joined into the records that one search of everything gives.
import type { Readable } from 'node:stream';
import { HmmstreamError, type WarningListener } from '../../../lib/base/errors.js';
import { searchOf, type SearchJob } from '../../../lib/sharding/part.js';
import { afterBlocks, outputsOf } from '../../core/blocks.js';
import { onDemand } from '../../io/read-from.js';
import type { ShelveModelsOptions } from '../../models/shelve-models.js';
import { inOrder } from '../../threads/in-order.js';
import { type ThreadOptions, Threads } from '../../threads/threads.js';
import { readModelLines } from './model-lines.js';
import { openParts, type PartSet, type PlacedRun } from './part-set.js';
import { originOf, type ResultLines, resultTasks } from './result-lines.js';

export interface MergePartsOptions extends ThreadOptions, ShelveModelsOptions {
  /** Told the first few of the warnings that the shards gave. */
  onWarning?: WarningListener;
}

function* withTrueIndexes(runs: readonly PlacedRun[]): Generator<ResultLines> {
  let sequences = 0;
  for (const { path, start, bytes, count, countBefore } of runs) {
    yield { path, start, length: bytes, shift: sequences - countBefore };
    sequences += count;
  }
}

/**
 * A shard counts its sequences from 0, so its running threshold lets through all that the whole search's would, and
 * more. With the true indexes restored, annotateEValues() applies the true one.
 */
export function searchRecords({ first, runs, totals }: PartSet, job: SearchJob, options: MergePartsOptions): Readable {
  const threads = new Threads(options);
  const records: Readable = onDemand(async function* () {
    const search = searchOf(job);
    const lines = { path: first.path, start: first.modelStart, length: first.end.modelBytes };
    threads.expect(0);
    const models = await readModelLines(lines, { ...options, engine: search.engine });
    const origin = originOf({ type: 'start', models, ...search }, options);
    records.once('close', () => afterBlocks(records, () => threads.forget(origin.prepared.job)));
    yield origin.start;
    for await (const block of inOrder(resultTasks(withTrueIndexes(runs), origin, threads), threads.capacity)) {
      yield* outputsOf(records, block);
    }
    yield totals.endRecord(runs.reduce((total, { count }) => total + count, 0));
  });
  return records.once('close', () => afterBlocks(records, () => threads.close()));
}

/**
 * Checks that the part files, in any order, are whole and make up one search, and then gives a stream of its
 * records for `annotateEValues`. The hits are exactly those of the unsharded search.
 */
export async function mergeParts(paths: readonly string[], options: MergePartsOptions = {}): Promise<Readable> {
  const parts = await openParts(paths, options.onWarning);
  const { header, path } = parts.first;
  if (header.kind !== 'search') throw new HmmstreamError('usage', 'this is no part of a search', { file: path });
  return searchRecords(parts, header, options);
}
