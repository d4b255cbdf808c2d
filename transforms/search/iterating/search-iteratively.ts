// jackhmmer's search as one stage.
import type { Readable } from 'node:stream';
import { HmmstreamError } from '../../../lib/base/errors.js';
import type { HitRecord } from '../../../lib/results/records.js';
import type { SequenceInput } from '../../core/batch-stage.js';
import type { Stage } from '../../core/stage.js';
import { KeptStream, type Reading } from '../../io/kept-input.js';
import { sequenceFiles } from '../../sequences/sequence-files.js';
import type { ReadingOptions } from '../../sequences/sequence-reader.js';
import { compareHere } from './database.js';
import type { IterationOptions } from './iteration.js';
import { iterationStage } from './iteration-stage.js';

export interface SearchIterativelyOptions
  extends IterationOptions, Pick<ReadingOptions, 'file' | 'format' | 'strict'> {}

/**
 * Takes protein queries, and searches with each in rounds until it converges, on the hmmer3 engine. Once all are done
 * it gives the ranked hits of their last rounds, as one search with a model for each query, ready for any formatter.
 *
 * `database` opens the bytes of a sequence file, anew for each pass. If it is a stream instead, that is read once and
 * its bytes wait in a temporary file. Inclusion E-values are 0.001 by default.
 */
export function searchIteratively(
  database: (() => Readable) | Readable, options: SearchIterativelyOptions = {},
): Stage<SequenceInput, HitRecord> {
  const { file, format, strict, onWarning, threads, pool } = options;
  const read = (source: Reading, isRepeat = false): Readable => sequenceFiles([{ file, ...source }], {
    engine: 'hmmer3', format, strict, onWarning: isRepeat ? undefined : onWarning, threads, pool,
  });
  const searching = (open: () => Readable, close?: () => void): Stage<SequenceInput, HitRecord> =>
    iterationStage({ compare: (models, scoring) => compareHere(open, models, scoring), close }, options);
  if (typeof database === 'function') return searching(() => read({ open: database }));
  if (typeof database?.pipe !== 'function') {
    throw new HmmstreamError('usage', 'the database must be a function that opens a stream, or a stream');
  }
  // A stream that fails before its turn is reported when its turn comes.
  database.on('error', () => {});
  const kept = new KeptStream(database);
  let passes = 0;
  return searching(() => read(kept.read(), passes++ > 0), () => kept.close());
}
