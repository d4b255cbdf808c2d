// Makes the comparisons of a sequence's windows those of the sequence. They wait for its end, which tells its length,
// from which the minus strand counts; and a hit that two windows have found is marked as a duplicate in one of them.
import { duplicatesAmong, type Extent, extentOf } from '../../lib/hmmer3/nucleotide/duplicates.js';
import { movedOn } from '../../lib/hmmer3/nucleotide/places.js';
import type { ScoreStatistics } from '../../lib/model/hmmer3-parameters.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import { type Comparison, footprint, type SearchStart } from '../../lib/results/records.js';
import type { Origin } from '../../lib/sequences/batch.js';
import { Spool } from '../io/spool.js';

export class WindowJoiner {
  readonly #waiting = new Spool<Comparison>();
  /** For each model and strand, in the order found. `number` is the place among the waiting. */
  readonly #extents = new Map<string, (Extent & { number: number })[]>();
  #count = 0;

  constructor(private readonly search: SearchStart) {}

  /** `before` counts the residues of the sequence that precede the comparison's window. */
  add(comparison: Comparison, before: number): void {
    const { modelIndex, sequence, domains: [domain] } = comparison;
    const origin = sequence.origin as Origin;
    origin.start += before;
    const statistics = asHmmer3(this.search.models[modelIndex]).hmmer3.statistics as ScoreStatistics;
    const extents = this.#extents.get(origin.strand + modelIndex) ?? [];
    extents.push({ ...extentOf(origin, domain, statistics), number: this.#count++ });
    this.#extents.set(origin.strand + modelIndex, extents);
    this.#waiting.add(comparison, footprint(comparison));
  }

  /** Once the last window has been added. It is then ready for another sequence. */
  * drain(length: number): Generator<Comparison> {
    const duplicates = new Set([...this.#extents.values()]
      .flatMap((extents) => duplicatesAmong(extents).map((at) => extents[at].number)));
    this.#extents.clear();
    this.#count = 0;
    let number = 0;
    for (const comparison of this.#waiting.drain()) {
      const { sequence, domains: [domain] } = comparison;
      const { strand, start } = sequence.origin as Origin;
      const origin = { strand, start: strand === '+' ? 1 : length };
      yield {
        ...comparison,
        sequence: { ...sequence, length, origin },
        domains: [movedOn(domain, Math.abs(start - origin.start))],
        duplicate: duplicates.has(number++) || undefined,
      };
    }
  }

  close(): void {
    this.#waiting.close();
  }
}
