// A whole search as one stage.
import type { Duplex } from 'node:stream';
import type { Model } from '../../lib/model/model.js';
import type { AlignedHit } from '../../lib/results/records.js';
import { composite } from '../core/composite.js';
import { createHitStage } from '../core/hit-stage.js';
import type { Stage } from '../core/stage.js';
import { sequenceReader } from '../sequences/sequence-reader.js';
import type { ReadSequencesOptions } from '../sequences/read-sequences.js';
import { defaultThreadCount } from '../threads/thread-count.js';
import { type ScoringOptions, scoringStages, type SelectionOptions, selectionStages } from './search-stages.js';

export interface SearchOptions extends ReadSequencesOptions, Omit<ScoringOptions, 'histogram'>, SelectionOptions {}

/** From batches of sequences to hits that stand alone. */
export function hitStages(models: readonly Model[], options: SearchOptions): Duplex[] {
  const bareHits = createHitStage<AlignedHit>({ name: 'search', transform: (_hit, aligned) => [aligned()] });
  return [...scoringStages(models, options, { isThresholded: true }), ...selectionStages(options), bareHits];
}

/** A reader uses threads only if it is given them. This gives it those of the search. */
export const onSearchThreads = (options: SearchOptions): SearchOptions =>
  ({ ...options, threads: options.threads ?? defaultThreadCount() });

/** From the bytes of a sequence file to its hits, best first. `formatTsv` or `formatNdjson` may follow. */
export function search(models: readonly Model[], options: SearchOptions = {}): Stage<Uint8Array, AlignedHit> {
  return composite(sequenceReader(onSearchThreads(options)), ...hitStages(models, options));
}
