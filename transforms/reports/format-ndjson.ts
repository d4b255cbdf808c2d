// The stage that writes hits as lines of JSON.
import { ndjsonLine } from '../../lib/report/ndjson.js';
import type { AlignedHit, HitRecord } from '../../lib/results/records.js';
import { createHitStage } from '../core/hit-stage.js';
import type { Stage } from '../core/stage.js';

/** Writes one object for each hit, with its domains and their alignments, as the hit arrives. */
export function formatNdjson(): Stage<HitRecord | AlignedHit, Uint8Array> {
  return createHitStage<Uint8Array>({
    name: 'formatNdjson',
    bytesOut: true,
    transform: (_hit, aligned) => [ndjsonLine(aligned())],
  });
}
