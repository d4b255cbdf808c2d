// The first filter of a long target: ungapped matches that score enough for one window (SSV; Wheeler and Eddy 2013).
//
//   V(i, k) = max(0, min(255, max(V(i−1, k−1), begin) + bias) − cost(k, x_i))
//
// A row whose best V reaches the threshold makes a seed, and the search starts afresh after the seed's end. With
// `begin` fixed, diagonals do not depend on each other but for those restarts, which only lower V. So a kernel first
// lists the few diagonals that could reach the threshold, and the recurrence is followed on those alone.
import type { MsvScores } from '../scoring/integer-scores.js';
import type { Seed } from './windows.js';

const { max, min } = Math;

/** A seed ends after so many cells without a new best score. */
const PATIENCE = 5;

export interface SeedScores extends MsvScores {
  nodes: number;
  begin: number;
  threshold: number;
}

/** The residues of a batch, and the diagonals to follow, as `ResiduePairs` gives them. */
export interface SeedGround {
  residues: Uint8Array;
  symbols: Uint8Array;
  diagonals: Int32Array;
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

/** Whether any of the diagonals crosses the residues from `start` up to `end`. */
export function isCrossed(diagonals: Int32Array, nodes: number, start: number, end: number): boolean {
  const first = firstAbove(diagonals, start);
  return first < diagonals.length && diagonals[first] < end + nodes;
}

/** Grows a seed from a cell, back to where its score began and on while it rises. Rows and nodes count from 0. */
function extend(
  scores: SeedScores, { residues, symbols }: SeedGround, start: number, end: number, row: number, node: number,
  score: number,
): Seed {
  const { costs, bias, nodes, begin } = scores;
  const gain = (step: number): number => bias - costs[symbols[residues[row + step]] * nodes + node + step];
  let back = 0;
  for (let rest = score - gain(0); rest > begin; rest -= gain(back)) back--;
  let onward = 0;
  // HMMER never extends a seed to the last node.
  const most = min(end - 1 - row, nodes - 2 - node);
  for (let step = 1, sum = score, best = score; step <= min(most, onward + PATIENCE); step++) {
    sum += gain(step);
    if (sum >= best) [best, onward] = [sum, step];
  }
  const position = row - start + 1;
  return { from: position + back, to: position + onward, firstNode: node + 1 + back, lastNode: node + 1 + onward };
}

/** The seeds of the residues from `start` up to `end`, with positions counted from there. */
export function findSeeds(scores: SeedScores, ground: SeedGround, start: number, end: number): Seed[] {
  const { costs, bias, nodes, begin, threshold } = scores;
  const { residues, symbols } = ground;
  const diagonals = ground.diagonals.subarray(
    firstAbove(ground.diagonals, start), firstAbove(ground.diagonals, end - 1 + nodes));
  const seeds: Seed[] = [];
  const cells = new Uint8Array(diagonals.length);
  const order = stripeOrder(nodes, 16);
  // A row crosses the diagonals from `low` up to `high`.
  for (let row = start, low = 0, high = 0; row < end; row++) {
    while (low < diagonals.length && diagonals[low] <= row) low++;
    if (low === diagonals.length) break;
    row = max(row, diagonals[low] - nodes);
    while (high < diagonals.length && diagonals[high] <= row + nodes) high++;
    const costRow = symbols[residues[row]] * nodes;
    let best = threshold, bestNode = -1;
    for (let at = low; at < high; at++) {
      const node = row + nodes - diagonals[at];
      const score = cells[at] = max(0, min(255, max(cells[at], begin) + bias) - costs[costRow + node]);
      if (score < best || (score === best && bestNode >= 0 && order(bestNode, node) < 0)) continue;
      best = score;
      bestNode = node;
    }
    if (bestNode < 0) continue;
    const seed = extend(scores, ground, start, end, row, bestNode, best);
    seeds.push(seed);
    cells.fill(0, low, high);
    row = start + seed.to - 1;
  }
  return seeds;
}
