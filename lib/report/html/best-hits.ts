// Keeps the best of any number of hits, in bounded memory.
import { footprint, type Hit } from '../../results/records.js';

const MOST_BYTES = 8 * 2 ** 20;
const MOST_DOMAINS = 1000;

export interface KeptHit extends Hit {
  /** How many domains were reported, if some of them have been dropped. */
  reportedCount?: number;
}

const compareText = (a = '', b = ''): number => Number(a > b) - Number(a < b);

/** Hits that tie, as the copies of a repeat do, go by their places in the input. */
export function byEvalue(a: Hit, b: Hit): number {
  return a.evalue - b.evalue || b.score - a.score
    || a.sequence.index - b.sequence.index || a.model.index - b.model.index
    || compareText(a.sequence.sample, b.sequence.sample)
    || compareText(a.sequence.origin?.strand, b.sequence.origin?.strand)
    || (a.domains[0]?.sequenceFrom ?? 0) - (b.domains[0]?.sequenceFrom ?? 0);
}

/** A hit without a reported domain never takes the place of one that has some. */
function bestFirst(a: Hit, b: Hit): number {
  return Number(a.domains.length === 0) - Number(b.domains.length === 0) || byEvalue(a, b);
}

function withBestDomains(hit: Hit): KeptHit {
  if (hit.domains.length <= MOST_DOMAINS) return hit;
  const best = hit.domains.toSorted((a, b) => b.score - a.score).slice(0, MOST_DOMAINS);
  return { ...hit, domains: best.sort((a, b) => a.number - b.number), reportedCount: hit.domains.length };
}

/** The hits that are kept do not depend on the order in which they are added. */
export class BestHits {
  readonly #mostHits: number;
  readonly #mostBytes: number;
  readonly #hits: KeptHit[] = [];
  #bytes = 0;
  #bestDropped?: Hit;

  constructor(mostHits: number, mostBytes = MOST_BYTES) {
    this.#mostHits = mostHits;
    this.#mostBytes = mostBytes;
  }

  add(hit: Hit): void {
    if (this.#bestDropped && bestFirst(hit, this.#bestDropped) > 0) return;
    const kept = withBestDomains(hit);
    this.#hits.push(kept);
    this.#bytes += footprint(kept);
    if (this.#hits.length > 2 * this.#mostHits || this.#bytes > 2 * this.#mostBytes) this.prune();
  }

  /** Drops what does not fit and returns the rest, best first. The best hit always fits. */
  prune(): readonly KeptHit[] {
    const hits = this.#hits.sort(bestFirst);
    while (hits.length > this.#mostHits || (hits.length > 1 && this.#bytes > this.#mostBytes)) {
      this.#bestDropped = hits.pop() as Hit;
      this.#bytes -= footprint(this.#bestDropped);
    }
    return hits;
  }
}
