// The base of the stages that handle each hit on its own, and so take bare hits as well as a search's records.
import { HmmstreamError } from '../../lib/base/errors.js';
import { withAlignments } from '../../lib/engines/aligned-hits.js';
import type { AlignedHit, Hit, HitRecord, SearchStart } from '../../lib/results/records.js';
import { createStage, type Output, type Stage } from './stage.js';

export interface HitSteps<Out> {
  /** The factory's name, for messages. */
  name: string;
  bytesOut?: boolean;
  /** Told the start record, if there is one. */
  open?(search: SearchStart): void;
  /** `aligned` gives the hit with its alignments. */
  transform(hit: Hit | AlignedHit, aligned: () => AlignedHit): Output<Out>;
  flush?(): Output<Out>;
}

/** What a stage does with each record. */
export function hitSteps<Out>(
  { name, open, transform }: HitSteps<Out>,
): (record: HitRecord | AlignedHit) => Output<Out> | undefined {
  let search: SearchStart | undefined;
  const misplaced = (): never => {
    throw new HmmstreamError('usage', `${name}() must come after annotateEValues() or search()`);
  };
  return (record) => {
    if (!('type' in record)) return 'domainCount' in record ? transform(record, () => record) : misplaced();
    if (record.type === 'hit') return transform(record, () => withAlignments(search ?? misplaced(), record));
    if (record.type === 'summary' || record.type === 'end') return undefined;
    search = record.type === 'start' ? record : misplaced();
    open?.(search);
    return undefined;
  };
}

export function createHitStage<Out>(steps: HitSteps<Out>): Stage<HitRecord | AlignedHit, Out> {
  return createStage({ bytesOut: steps.bytesOut, flush: steps.flush, transform: hitSteps(steps) });
}
