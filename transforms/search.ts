// A whole search as one stage.
import type { Model } from '../lib/model/model.js';
import type { AlignedHit } from '../lib/results/records.js';
import { composite } from './core/composite.js';
import { createHitStage } from './core/hit-stage.js';
import type { Stage } from './core/stage.js';
import { readSequences, type ReadSequencesOptions } from './read-sequences.js';
import { type ScoringOptions, scoringStages, type SelectionOptions, selectionStages } from './search-stages.js';

export interface SearchOptions extends ReadSequencesOptions, Omit<ScoringOptions, 'histogram'>, SelectionOptions {}

/** From the bytes of a sequence file to its hits, best first. `formatTsv` or `formatNdjson` may follow. */
export function search(models: readonly Model[], options: SearchOptions = {}): Stage<Uint8Array, AlignedHit> {
  const bareHits = createHitStage<AlignedHit>({ name: 'search', transform: (_hit, aligned) => [aligned()] });
  return composite(readSequences(options), ...scoringStages(models, options), ...selectionStages(options), bareHits);
}
