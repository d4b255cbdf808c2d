// Tells from a model's `.h3f` record alone that none of a few sequences can pass its MSV filter.
import { type Residues, residuesAt, sequenceCount } from '../../sequences/batch.js';
import { HMMER3_ALPHABETS, type Hmmer3AlphabetName } from '../../sequences/hmmer3-alphabets.js';
import { alignedHeapBase, alignToCacheLine, instantiate, reserve } from '../../simd/wasm.js';
import { MSV_HALF, MSV_ZERO } from '../scoring/integer-scores.js';
import { type LengthModel, lengthModel, msvNats } from '../scoring/length-model.js';
import { gumbelScore, toBits } from '../scoring/pvalues.js';
import type { FilterRecord } from './filter-record.js';

interface Kernel {
  heapBase(): number;
  bestRun(table: number, stride: number, bytes: number, residues: number, count: number, cells: number): number;
}

/** With costs of this much, the clipping of gains in the signed table could matter. */
const CLIPPING_COST = 124;
/** A score on the very threshold is left to the search. */
const SLACK_BITS = 0.001;

export class Screen {
  readonly #kernel = instantiate<Kernel>('screen');
  readonly #queries: { at: number; count: number; lengths: LengthModel }[] = [];
  readonly #threshold: number;
  /** Where the caller's bytes of the file start. */
  readonly #window: number;
  #cells = 0;

  /** `threshold` is the largest P-value that passes. */
  constructor(batches: readonly Residues[], alphabet: Hmmer3AlphabetName, threshold: number) {
    const { memory } = this.#kernel;
    const { codes, size: gap } = HMMER3_ALPHABETS[alphabet];
    let at = alignedHeapBase(this.#kernel);
    for (const batch of batches) {
      for (let position = 0; position < sequenceCount(batch); position++) {
        const residues = residuesAt(batch, position);
        // A gap matches nothing, so one may make the count even.
        const count = residues.length + residues.length % 2;
        reserve(memory, at + count);
        new Uint8Array(memory.buffer, at, count).fill(gap).set(residues.map((letter) => codes[letter]));
        if (count > 0) this.#queries.push({ at, count, lengths: lengthModel(residues.length) });
        at += count;
      }
    }
    this.#window = alignToCacheLine(at);
    this.#threshold = threshold;
  }

  /** Room for `bytes` of the file, which `mayPass` can use where they lie. It replaces any earlier room. */
  window(bytes: number): Buffer {
    const { memory } = this.#kernel;
    this.#cells = alignToCacheLine(this.#window + bytes);
    // A row is far shorter than its record.
    reserve(memory, this.#cells + bytes);
    return Buffer.from(memory.buffer, this.#window, bytes);
  }

  /**
   * The record must have been parsed from the window. While the best run does not repay leaving and entering the model,
   * a second diagonal cannot add to it, so it gives the filter's score exactly. Any other sequence may pass.
   */
  mayPass({ table, stride, rowBytes, entryCost, bias, statistics }: FilterRecord): boolean {
    const passing = gumbelScore(this.#threshold, statistics.msv) - SLACK_BITS;
    return this.#queries.some(({ at, count, lengths }) => {
      const returning = lengths.msvLeaveCost + entryCost + MSV_HALF;
      if (lengths.msvLeaveCost + entryCost + bias >= CLIPPING_COST) return true;
      const run = this.#kernel.bestRun(this.#window + table, stride, rowBytes, at, count, this.#cells);
      const bits = toBits(msvNats(MSV_ZERO - returning + run, lengths), lengths.nullScore);
      return run > returning || bits >= passing;
    });
  }
}
