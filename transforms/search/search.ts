// A whole search as one stage.
import type { Duplex } from 'node:stream';
import { HmmstreamError } from '../../lib/base/errors.js';
import { checkRefusals } from '../../lib/base/options.js';
import type { Model } from '../../lib/model/model.js';
import type { AlignedHit, HitRecord } from '../../lib/results/records.js';
import { isSequenceInput, type SequenceInput } from '../core/batch-stage.js';
import { compositeWithEntry } from '../core/composite.js';
import { createHitStage } from '../core/hit-stage.js';
import type { Stage } from '../core/stage.js';
import { sequenceReader } from '../sequences/sequence-reader.js';
import type { ReadSequencesOptions } from '../sequences/read-sequences.js';
import { defaultThreadCount } from '../threads/thread-count.js';
import { warnOfMistakes } from './public-calls.js';
import { type ScoringOptions, scoringStages, type SelectionOptions, selectionStages } from './search-stages.js';

export interface SearchOptions extends ReadSequencesOptions, Omit<ScoringOptions, 'histogram'>, SelectionOptions {}

/** From sequences to hits that stand alone; or, with `givesRecords`, to all the records of the search. */
export function hitStages(models: readonly Model[], options: SearchOptions, givesRecords = false): Duplex[] {
  warnOfMistakes(options, models);
  return [...scoringStages(models, options, { isThresholded: !givesRecords }), ...afterScoring(options, givesRecords)];
}

/** The same from comparisons on. */
export function afterScoring(options: SearchOptions, givesRecords = false): Duplex[] {
  const stages = selectionStages(options);
  if (givesRecords) return stages;
  return [...stages, createHitStage<AlignedHit>({ name: 'search', transform: (_hit, aligned) => [aligned()] })];
}

/** A reader uses threads only if it is given them. This gives it those of the search. */
export const onSearchThreads = (options: SearchOptions): SearchOptions =>
  ({ ...options, threads: options.threads ?? defaultThreadCount() });

/**
 * From the bytes of a sequence file, or from sequences, to the hits, best first. `formatTsv`, `formatNdjson` or
 * `formatGff3` may follow. With `records: true` it gives what `rank` does, and any formatter may.
 */
export function search(
  models: readonly Model[], options: SearchOptions & { records: true },
): Stage<Uint8Array | SequenceInput, HitRecord>;
export function search(
  models: readonly Model[], options?: SearchOptions,
): Stage<Uint8Array | SequenceInput, AlignedHit>;
export function search(
  models: readonly Model[], { records, ...options }: SearchOptions & { records?: boolean } = {},
): Stage<Uint8Array | SequenceInput, AlignedHit | HitRecord> {
  checkRefusals([[(options as { workDir?: string }).workDir !== undefined, 'workDir needs files, which hits() takes']]);
  const stages = hitStages(models, options, records);
  let takesSequences: boolean | undefined;
  return compositeWithEntry([sequenceReader(onSearchThreads(options)), ...stages], (input) => {
    const isBytes = typeof input === 'string' || input instanceof Uint8Array;
    if (isBytes ? !(takesSequences ??= false) : isSequenceInput(input) && (takesSequences ??= true)) {
      return isBytes ? undefined : stages[0];
    }
    throw new HmmstreamError('usage', 'search() takes either the bytes of a sequence file, or sequences');
  });
}
