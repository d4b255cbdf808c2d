// Makes the comparisons of a sequence's windows those of the sequence. They wait for its end, which tells its length,
// from which the minus strand counts; and a hit that two windows have found is marked as a duplicate in one of them.
import { duplicatesAmong, type Extent, extentOf } from '../../lib/hmmer3/nucleotide/duplicates.js';
import { moveOn } from '../../lib/hmmer3/nucleotide/places.js';
import type { ScoreStatistics } from '../../lib/model/hmmer3-parameters.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import { unpackResults } from '../../lib/results/packed-results.js';
import type { Comparison, SearchStart, SequenceInfo } from '../../lib/results/records.js';
import type { Origin } from '../../lib/sequences/batch.js';
import type { PageCodec } from '../io/pages.js';
import { Spool } from '../io/spool.js';
import type { PackedComparisons } from './search-task.js';

/** Bodies wait as the bytes that a task gave, and go to a file at little cost. */
const MEMORY_BUDGET = 2 ** 21;
const AS_THEY_ARE: PageCodec<Uint8Array> = { encode: (pages) => pages, decode: (page) => [page] };

const unpack = (bodies: Uint8Array, count: number): Iterable<Comparison> =>
  unpackResults({ bodies, indexes: new Float64Array(count), isCorrected: false }) as Iterable<Comparison>;

/** As a search of the whole sequence finds them: by model, by strand, and along the strand. */
function orderFound(a: Comparison, b: Comparison): number {
  const [one, other] = [a.sequence.origin as Origin, b.sequence.origin as Origin];
  if (a.modelIndex !== b.modelIndex) return a.modelIndex - b.modelIndex;
  if (one.strand !== other.strand) return one.strand === '+' ? -1 : 1;
  return one.strand === '+' ? one.start - other.start : other.start - one.start;
}

export class WindowJoiner {
  readonly #waiting = new Spool({ memoryBudget: MEMORY_BUDGET }, undefined, AS_THEY_ARE);
  /** How many comparisons each of those has. */
  readonly #counts: number[] = [];
  /** For each model and strand, in the order found. `number` is the place among the waiting. */
  readonly #extents = new Map<string, (Extent & { number: number })[]>();
  #count = 0;

  constructor(private readonly search: SearchStart) {}

  /** Each one's origin tells where on the sequence the stretch that was searched starts. */
  add({ bodies, comparisonCount }: PackedComparisons): void {
    for (const { modelIndex, sequence, domains: [domain] } of unpack(bodies, comparisonCount)) {
      const origin = sequence.origin as Origin;
      const statistics = asHmmer3(this.search.models[modelIndex]).hmmer3.statistics as ScoreStatistics;
      const extents = this.#extents.get(origin.strand + modelIndex) ?? [];
      extents.push(Object.assign(extentOf(origin, domain, statistics), { number: this.#count++ }));
      this.#extents.set(origin.strand + modelIndex, extents);
    }
    this.#counts.push(comparisonCount);
    this.#waiting.add(bodies, bodies.length);
  }

  /** Once the last window has been added. It is then ready for another sequence. */
  * drain(whole: SequenceInfo): Generator<Comparison> {
    const duplicates = new Set([...this.#extents.values()]
      .flatMap((extents) => duplicatesAmong(extents).map((at) => extents[at].number)));
    this.#extents.clear();
    this.#count = 0;
    const described = {
      '+': { ...whole, origin: { strand: '+', start: 1 } },
      '-': { ...whole, origin: { strand: '-', start: whole.length } },
    } as const;
    for (const comparison of this.#inOrder(this.#marked(duplicates))) {
      const { strand, start } = comparison.sequence.origin as Origin;
      const { origin } = described[strand];
      moveOn(comparison.domains[0], Math.abs(start - origin.start));
      comparison.sequence = described[strand];
      yield comparison;
    }
  }

  close(): void {
    this.#waiting.close();
  }

  * #marked(duplicates: Set<number>): Generator<Comparison> {
    const counts = this.#counts.splice(0).values();
    let number = 0;
    for (const bodies of this.#waiting.drain()) {
      for (const comparison of unpack(bodies, counts.next().value as number)) {
        comparison.duplicate = duplicates.has(number++) || undefined;
        yield comparison;
      }
    }
  }

  /** Grouped by sequence, they stay together in memory in any case. */
  #inOrder(comparisons: Iterable<Comparison>): Iterable<Comparison> {
    return this.search.groupBy === 'model' ? comparisons : [...comparisons].sort(orderFound);
  }
}
