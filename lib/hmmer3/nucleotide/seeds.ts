// The first filter of a long target: ungapped matches that score enough for one window (SSV; Wheeler and Eddy 2013).
//
//   V(i, k) = max(0, min(255, max(V(i−1, k−1), begin) + bias) − cost(k, x_i))
//
// A row whose best V reaches the threshold makes a seed, and the search starts afresh after the seed's end. With
// `begin` fixed, diagonals do not depend on each other but for those restarts, which only lower V. So a kernel first
// lists the few diagonals that could reach the threshold, and the recurrence is followed on those alone.
import type { GainTable, ResiduePairs } from '../kernels/seed-diagonals.js';
import type { MsvScores } from '../scoring/integer-scores.js';
import type { Seed } from './windows.js';

const { max, min } = Math;

/** A seed ends after so many cells without a new best score. */
const PATIENCE = 5;
/** The places of the outcome in the kernel's scan. */
const BEST_NODE = 8, BEST_SCORE = 9;

export interface SeedScores extends MsvScores {
  nodes: number;
  begin: number;
  threshold: number;
  gains: GainTable;
}

/** HMMER settles ties between nodes, from 0, by the order in which its vectors of so many lanes hold them. */
export function stripeOrder(nodes: number, lanes: number): (a: number, b: number) => number {
  const vectors = max(2, Math.ceil(nodes / lanes));
  return (a, b) => a % vectors - b % vectors || a - b;
}

function firstAbove(sorted: Int32Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** One model's seeds in some residues. It allocates in their workspace. Rows and nodes count from 0. */
export class SeedFinder {
  /** In ascending order, those that may hold a seed. */
  readonly diagonals: Int32Array;
  readonly #list: number = 0;
  readonly #scan: number = 0;

  /** The threshold must be above `begin`. */
  constructor(private readonly pairs: ResiduePairs, private readonly scores: SeedScores) {
    const { space, span, symbolsAddress } = pairs;
    const { nodes, bias, begin, threshold, costs, gains } = scores;
    this.diagonals = pairs.diagonals(gains, threshold - begin);
    if (this.diagonals.length === 0) return;
    const cells = space.allocate(this.diagonals.length);
    this.#list = space.place(this.diagonals);
    this.#scan = space.place(
      Uint32Array.of(nodes, bias, begin, threshold, space.place(costs), symbolsAddress, span.start, cells, 0, 0));
  }

  /** Whether any of the diagonals crosses the residues from `start` up to `end`. */
  isCrossed(start: number, end: number): boolean {
    const { diagonals } = this;
    const first = firstAbove(diagonals, start);
    return first < diagonals.length && diagonals[first] < end + this.scores.nodes;
  }

  /** The seeds of those residues, with positions counted from their start. */
  find(start: number, end: number): Seed[] {
    const { diagonals, pairs: { space: { kernels, words } } } = this;
    const seeds: Seed[] = [];
    for (let row = start; this.isCrossed(row, end); row = start + seeds[seeds.length - 1].to) {
      const first = firstAbove(diagonals, row);
      row = kernels.nextSeedRow(this.#scan, this.#list + 4 * first, diagonals.length - first, row, end);
      if (row === end) break;
      seeds.push(this.#extend(start, end, row, words[this.#scan / 4 + BEST_NODE], words[this.#scan / 4 + BEST_SCORE]));
    }
    return seeds;
  }

  /** Grows a seed from a cell, back to where its score began and on while it rises. */
  #extend(start: number, end: number, row: number, node: number, score: number): Seed {
    const { scores: { costs, bias, nodes, begin }, pairs: { space: { bytes }, span, symbols } } = this;
    const gain = (step: number): number => bias - costs[symbols[bytes[span.start + row + step]] * nodes + node + step];
    let back = 0;
    for (let rest = score - gain(0); rest > begin; rest -= gain(back)) back--;
    let onward = 0;
    // HMMER never extends a seed to the last node.
    const most = min(end - 1 - row, nodes - 2 - node);
    for (let step = 1, sum = score, best = score; step <= most && step <= onward + PATIENCE; step++) {
      sum += gain(step);
      if (sum < best) continue;
      best = sum;
      onward = step;
    }
    const position = row - start + 1;
    return { from: position + back, to: position + onward, firstNode: node + 1 + back, lastNode: node + 1 + onward };
  }
}
