// Adds up the shards' totals.
import type { SearchEnd } from '../results/records.js';
import { addCounts, sortedBins } from '../statistics/histogram.js';
import type { PartEnd } from './part.js';

export class Totals {
  readonly #passed = { prefilter: 0, bound: 0 };
  #residues = 0;
  #misses?: Map<number, number>[];

  add(totals: PartEnd['totals']): void {
    if (!totals) return;
    this.#residues += totals.residues;
    this.#passed.prefilter += totals.passed.prefilter;
    this.#passed.bound += totals.passed.bound;
    totals.misses?.forEach((counts, model) => addCounts((this.#misses ??= [])[model] ??= new Map(), counts));
  }

  endRecord(sequences: number): SearchEnd {
    const misses = this.#misses?.map(sortedBins);
    return { type: 'end', sequences, residues: this.#residues, passed: this.#passed, misses };
  }
}
