// Keeps the best of any number of hits, in bounded memory.
import { footprint, type Hit } from '../../results/records.js';

const MOST_BYTES = 8 * 2 ** 20;
const MOST_DOMAINS = 1000;

function bestFirst(a: Hit, b: Hit): number {
  return a.evalue - b.evalue || b.score - a.score
    || a.sequence.index - b.sequence.index || a.model.index - b.model.index;
}

function withBestDomains(hit: Hit): Hit {
  if (hit.domains.length <= MOST_DOMAINS) return hit;
  const best = hit.domains.toSorted((a, b) => b.score - a.score).slice(0, MOST_DOMAINS);
  return { ...hit, domains: best.sort((a, b) => a.number - b.number) };
}

/** The hits that are kept do not depend on the order in which they are added. */
export class BestHits {
  /** How many hits each model has, kept or not, by its index. */
  readonly counts = new Map<number, number>();
  readonly #mostHits: number;
  readonly #hits: Hit[] = [];
  #bytes = 0;
  #bestDropped?: Hit;

  constructor(mostHits: number) {
    this.#mostHits = mostHits;
  }

  add(hit: Hit): void {
    this.counts.set(hit.model.index, (this.counts.get(hit.model.index) ?? 0) + 1);
    if (this.#bestDropped && bestFirst(hit, this.#bestDropped) > 0) return;
    const kept = withBestDomains(hit);
    this.#hits.push(kept);
    this.#bytes += footprint(kept);
    if (this.#hits.length > 2 * this.#mostHits || this.#bytes > 2 * MOST_BYTES) this.prune();
  }

  /** Drops what does not fit and returns the rest, best first. The best hit always fits. */
  prune(): readonly Hit[] {
    const hits = this.#hits.sort(bestFirst);
    while (hits.length > this.#mostHits || (hits.length > 1 && this.#bytes > MOST_BYTES)) {
      this.#bestDropped = hits.pop() as Hit;
      this.#bytes -= footprint(this.#bestDropped);
    }
    return hits;
  }
}
