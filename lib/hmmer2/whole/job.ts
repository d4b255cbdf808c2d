// A thread's work for whole domains. Making a model's table takes far longer than aligning, so the latest are kept.
import type { Hmmer3Model } from '../../model/model.js';
import type { WholeDomain } from '../../results/records.js';
import { WholeAligner } from './aligner.js';
import { type LocalDomain, placeWholeDomains } from './placement.js';

export interface LocalHit {
  model: Hmmer3Model;
  /** Stands for this model, and no other, in every call. */
  key: number;
  domains: LocalDomain[];
}

/** About 20 MB. */
const CACHED_NODES = 16_000;

/** The least recently used comes first. */
const aligners = new Map<number, WholeAligner>();
let cachedNodes = 0;

function alignerFor({ model, key }: LocalHit): WholeAligner {
  const aligner = aligners.get(key) ?? new WholeAligner(model);
  if (!aligners.delete(key)) cachedNodes += aligner.length;
  for (const [oldest, { length }] of aligners) {
    if (cachedNodes <= CACHED_NODES) break;
    aligners.delete(oldest);
    cachedNodes -= length;
  }
  aligners.set(key, aligner);
  return aligner;
}

/** For hits on one sequence whose domains are each other's neighbours: a result for every domain, in their order. */
export function wholeDomains(hits: LocalHit[]): (WholeDomain | undefined)[] {
  return placeWholeDomains(hits.flatMap((hit) => {
    const aligner = alignerFor(hit);
    return hit.domains.map((domain): [WholeAligner, LocalDomain] => [aligner, domain]);
  }));
}
