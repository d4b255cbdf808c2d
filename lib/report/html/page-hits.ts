// What the page keeps of a search's hits as they go by, in bounded memory.
import type { Hit, SearchStart } from '../../results/records.js';
import { BestHits, type KeptHit } from './best-hits.js';
import { HitCounts } from './hit-counts.js';

const MOST_NAMED = { hits: 50_000, bytes: 32 * 2 ** 20 };

/** Enough of a hit to rank it and to name it. */
function outline({ type, model, sequence, score, pvalue, evalue, domainCount }: Hit): Hit {
  const { index, name, length, sample } = sequence;
  return { type, model, sequence: { index, name, length, sample }, score, pvalue, evalue, domainCount, domains: [] };
}

export class PageHits {
  readonly counts: HitCounts;
  readonly #best: BestHits;
  /** Only for a heat map. */
  readonly #outlines?: BestHits;

  constructor(search: SearchStart, mostHits: number) {
    this.counts = new HitCounts(search);
    this.#best = new BestHits(mostHits);
    this.#outlines = search.samples && new BestHits(MOST_NAMED.hits, MOST_NAMED.bytes);
  }

  add(hit: Hit): void {
    this.counts.add(hit);
    this.#best.add(hit);
    if (hit.domains.length > 0) this.#outlines?.add(outline(hit));
  }

  best(): readonly KeptHit[] {
    return this.#best.prune();
  }

  /** The outlines of the hits that follow those. */
  nextBest(): Hit[] {
    return this.#outlines?.prune().slice(this.best().length) ?? [];
  }
}
