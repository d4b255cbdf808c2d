// Tells from a model's `.h3f` record alone which of a few sequences could pass its MSV filter.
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

/** A sequence's place among the screen's, and its best ungapped match: Infinity if that does not settle its score. */
export type Candidate = [position: number, run: number];

export class Screen {
  readonly #kernel = instantiate<Kernel>('screen');
  readonly #queries: { position: number; at: number; count: number; lengths: LengthModel }[] = [];
  readonly #threshold: number;
  /** Where the caller's bytes of the file start. */
  readonly #window: number;
  #cells = 0;

  /** `threshold` is the largest P-value that passes. */
  constructor(sequences: readonly Uint8Array[], alphabet: Hmmer3AlphabetName, threshold: number) {
    const { memory } = this.#kernel;
    const { codes, size: gap } = HMMER3_ALPHABETS[alphabet];
    let at = alignedHeapBase(this.#kernel);
    sequences.forEach((residues, position) => {
      // A gap matches nothing, so one may make the count even.
      const count = residues.length + residues.length % 2;
      reserve(memory, at + count);
      new Uint8Array(memory.buffer, at, count).fill(gap).set(residues.map((letter) => codes[letter]));
      if (count > 0) this.#queries.push({ position, at, count, lengths: lengthModel(residues.length) });
      at += count;
    });
    this.#window = alignToCacheLine(at);
    this.#threshold = threshold;
  }

  /** Room for `bytes` of the file, which `candidates` can use where they lie. It replaces any earlier room. */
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
  candidates({ table, stride, rowBytes, entryCost, bias, statistics }: FilterRecord): Candidate[] {
    const passing = gumbelScore(this.#threshold, statistics.msv) - SLACK_BITS;
    const address = this.#window + table;
    const found: Candidate[] = [];
    for (const { position, at, count, lengths } of this.#queries) {
      const returning = lengths.msvLeaveCost + entryCost + MSV_HALF;
      const mayClip = lengths.msvLeaveCost + entryCost + bias >= CLIPPING_COST;
      const run = mayClip ? Infinity : this.#kernel.bestRun(address, stride, rowBytes, at, count, this.#cells);
      const bits = toBits(msvNats(MSV_ZERO - returning + run, lengths), lengths.nullScore);
      if (run > returning || bits >= passing) found.push([position, run > returning ? Infinity : run]);
    }
    return found;
  }
}
