// The parts of a sharded search, joined into the records that one search of everything gives.
import { Readable } from 'node:stream';
import { HmmstreamError, type WarningListener } from '../../../lib/base/errors.js';
import type { Comparison, ScoreRecord, SequenceDone } from '../../../lib/results/records.js';
import type { SearchJob } from '../../../lib/sharding/part.js';
import { readLinesAt } from '../../io/file-bytes.js';
import { openParts, type PartSet, readModelLines } from './part-set.js';

export interface MergePartsOptions {
  /** Told the first few of the warnings that the shards gave. */
  onWarning?: WarningListener;
}

/**
 * A shard counts its sequences from 0, so its gate lets through all that the whole search's would, and more.
 * With the true indexes restored, annotateEValues() applies the true gate.
 */
export async function* searchRecords({ first, runs, totals }: PartSet, job: SearchJob): AsyncGenerator<ScoreRecord> {
  const { groupBy, thresholds, forward, prefilter, engine, filters, seed, wholeDomains } = job.options;
  const models = await readModelLines(first.path, job.options, first.modelStart, first.runStart);
  const hmmer3 = engine && { engine, filters, seed, ...(wholeDomains && { wholeDomains }) };
  yield { type: 'start', models, groupBy, thresholds, forward, prefilter, ...hmmer3 };
  let sequences = 0;
  for (const { path, start, bytes, count, countBefore } of runs) {
    for await (const lines of readLinesAt(path, start, start + bytes)) {
      for (const line of lines) {
        const record = JSON.parse(line) as Comparison | SequenceDone;
        record.sequence.index += sequences - countBefore;
        yield record;
      }
    }
    sequences += count;
  }
  yield totals.endRecord(sequences);
}

/**
 * Checks that the part files, in any order, are whole and make up one search, and then gives a stream of its
 * records for `annotateEValues`. The hits are exactly those of the unsharded search.
 */
export async function mergeParts(paths: readonly string[], { onWarning }: MergePartsOptions = {}): Promise<Readable> {
  const parts = await openParts(paths, onWarning);
  const { header, path } = parts.first;
  if (header.kind !== 'search') throw new HmmstreamError('usage', 'this is no part of a search', { file: path });
  return Readable.from(searchRecords(parts, header));
}
