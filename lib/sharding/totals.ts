// Adds up the shards' totals.
import { FILTER_NAMES, noFilterCounts } from '../results/filter-counts.js';
import type { FilterCounts, SearchEnd } from '../results/records.js';
import { addCounts, sortedBins } from '../statistics/histogram.js';
import type { PartEnd } from './part.js';

export class Totals {
  readonly #passed = { prefilter: 0, bound: 0 };
  #residues = 0;
  #misses?: Map<number, number>[];
  #filters?: FilterCounts[];

  add(totals: PartEnd['totals']): void {
    if (!totals) return;
    this.#residues += totals.residues;
    this.#passed.prefilter += totals.passed.prefilter;
    this.#passed.bound += totals.passed.bound;
    totals.misses?.forEach((counts, model) => addCounts((this.#misses ??= [])[model] ??= new Map(), counts));
    totals.filters?.forEach((counts, model) => {
      const total = (this.#filters ??= [])[model] ??= noFilterCounts();
      for (const name of FILTER_NAMES) total[name] += counts[name];
    });
  }

  endRecord(sequences: number): SearchEnd {
    const misses = this.#misses?.map(sortedBins);
    const filters = this.#filters && { filters: this.#filters };
    return { type: 'end', sequences, residues: this.#residues, passed: this.#passed, misses, ...filters };
  }
}
