// Counts every hit of a search, those that the page will leave out too.
import { HmmstreamError } from '../../base/errors.js';
import type { Hit, SearchStart } from '../../results/records.js';
import type { PackedCounts } from './page-data.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

export function packCounts(counts: ArrayLike<number>): PackedCounts {
  const runs: string[] = [];
  for (let start = 0, end = 0; start < counts.length; start = end) {
    while (counts[end] === counts[start]) end++;
    runs.push(`${end - start > 1 ? end - start : ''}${LETTERS[counts[start]] ?? `(${counts[start]})`}`);
  }
  return runs.join('');
}

/** A hit without a reported domain has no row in the tsv format, and counts only in `withoutDomain`. */
export class HitCounts {
  total = 0;
  withoutDomain = 0;
  readonly byModel: Uint32Array;
  readonly bySample: Uint32Array;
  /** With samples: for the index of each model that has hits, their number in each sample. */
  readonly byModelAndSample = new Map<number, Uint32Array>();
  readonly #samplePlaces?: Map<string | undefined, number>;

  constructor({ models, samples }: SearchStart) {
    this.byModel = new Uint32Array(models.length);
    this.bySample = new Uint32Array(samples?.length ?? 0);
    this.#samplePlaces = samples && new Map(samples.map((name, place) => [name, place]));
  }

  /** Undefined in a search without samples. */
  samplePlace({ sequence }: Pick<Hit, 'sequence'>): number | undefined {
    const place = this.#samplePlaces?.get(sequence.sample);
    if (place !== undefined || !this.#samplePlaces) return place;
    throw new HmmstreamError('usage', `the sequence ${sequence.name} is from none of the start record's samples`);
  }

  add(hit: Hit): void {
    const sample = this.samplePlace(hit);
    if (hit.domains.length === 0) {
      this.withoutDomain++;
      return;
    }
    const { index } = hit.model;
    this.total++;
    this.byModel[index]++;
    if (sample === undefined) return;
    this.bySample[sample]++;
    const counts = this.byModelAndSample.get(index) ?? new Uint32Array(this.bySample.length);
    counts[sample]++;
    this.byModelAndSample.set(index, counts);
  }
}
