// The stage that writes domains as GFF3 features.
import type { Model } from '../../lib/model/model.js';
import { featuredDomains, GFF3_HEADER, gff3Feature } from '../../lib/report/gff3.js';
import type { AlignedHit, HitRecord } from '../../lib/results/records.js';
import { createHitStage } from '../core/hit-stage.js';
import type { Stage } from '../core/stage.js';

/** Writes a feature for each reported domain as its hit arrives: on the DNA if it has a place there. */
export function formatGff3(): Stage<HitRecord | AlignedHit, Uint8Array> {
  let models: readonly Model[] = [];
  let count = 0;
  return createHitStage<Uint8Array>({
    name: 'formatGff3',
    bytesOut: true,
    open: (search) => models = search.models,
    transform: (hit) => featuredDomains(hit).map((domain) =>
      (count === 0 ? GFF3_HEADER : '') + gff3Feature(hit, domain, ++count, models[hit.model.index])),
    flush: () => (count === 0 ? [GFF3_HEADER] : []),
  });
}
