// The stage that writes hits as lines of JSON.
import type { AlignedHit, HitRecord } from '../../lib/results/records.js';
import type { Stage } from '../core/stage.js';
import { createRowStage } from './row-stage.js';

/** Writes one object for each hit, with its domains and their alignments, as the hit arrives. */
export function formatNdjson(): Stage<HitRecord | AlignedHit, Uint8Array> {
  return createRowStage({ name: 'formatNdjson', format: () => ({ name: 'ndjson' }) });
}
