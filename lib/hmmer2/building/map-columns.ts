// Maximum a posteriori choice of the match columns, by dynamic programming over pairs of consecutive ones
// (Durbin, Eddy, Krogh and Mitchison 1998, section 5.7). Columns count from 0.
import { log2 } from '../../model/arithmetic.js';
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { scaledTo, sum } from '../../statistics/sums.js';
import { createEstimators } from '../../training/posterior.js';
import { columnCounts, GAP, meanLength, occupancy, type Row } from '../../training/rows.js';
import type { Work } from '../../training/work.js';
import type { Assumptions } from './assumptions.js';

/** For each column, the first that can be the match column before it: a row with a gap here cannot insert before. */
function earliestPredecessors(rows: readonly Row[]): Int32Array {
  const earliest = new Int32Array(rows[0].cells.length);
  for (const { cells } of rows) {
    for (let column = 0, previous = 0; column < cells.length; column++) {
      if (cells[column] !== GAP) previous = column;
      else if (previous > earliest[column]) earliest[column] = previous;
    }
  }
  return earliest;
}

/** Each column's emission score in bits, as a match column and as part of an insert. */
function scoreColumns(
  rows: readonly Row[], weights: readonly number[], { prior, nullModel }: Assumptions, nodePrior: number,
): { asMatch: number; asInsert: number }[] {
  const alphabet = ALPHABETS[prior.alphabet];
  const allCounts = columnCounts(rows, weights, alphabet);
  const estimate = createEstimators(prior).match;
  const insertEmissions = scaledTo(1, prior.insert[0].alphas);
  const nodeCost = sum(weights) * log2(nodePrior);
  return Array.from(rows[0].cells, (_, column) => {
    const counts = allCounts.subarray(column * alphabet.size, (column + 1) * alphabet.size);
    const score = (emissions: ArrayLike<number>): number =>
      sum(counts.map((count, symbol) => count * log2(emissions[symbol] / nullModel.frequencies[symbol])));
    return { asMatch: score(estimate(counts)) + nodeCost, asInsert: score(insertEmissions) };
  });
}

/**
 * The weight of the rows by where their next residue is, as a column sweeps leftward. That decides a row's move to any
 * later match column, so the moves between two columns can be counted without visiting the rows again.
 */
class NextResidues {
  /** By the column of the next residue: the weight of rows with a residue in this column, and of those with a gap. */
  readonly afterResidue: Float64Array;
  readonly afterGap: Float64Array;
  /** The last column that can be the next match column: a row with a gap here cannot insert after it. */
  limit = 0;
  readonly #next: Int32Array;

  constructor(readonly rows: readonly Row[], readonly weights: readonly number[], readonly last: number) {
    this.afterResidue = new Float64Array(last + 1);
    this.afterGap = new Float64Array(last + 1);
    this.#next = Int32Array.from(rows, ({ cells }) => (cells[last] === GAP ? -1 : last));
  }

  stepTo(column: number): void {
    this.afterResidue.fill(0);
    this.afterGap.fill(0);
    this.limit = this.last;
    this.rows.forEach(({ cells }, row) => {
      const next = this.#next[row];
      const isGap = cells[column] === GAP;
      if (!isGap) this.#next[row] = column;
      if (next < 0) return;
      (isGap ? this.afterGap : this.afterResidue)[next] += this.weights[row];
      if (isGap && next < this.limit) this.limit = next;
    });
  }
}

/** `nodePrior` is the prior probability of each further node. */
export function* mapColumns(
  rows: readonly Row[], weights: readonly number[], given: Assumptions, nodePrior: number,
): Work<number[]> {
  const { loop } = given.nullModel;
  const residues = occupancy(rows);
  const last = residues.findLastIndex((count) => 2 * count >= rows.length);
  if (last < 0) return [];
  const occupied = occupancy(rows, weights);
  const earliest = earliestPredecessors(rows);
  const columns = scoreColumns(rows, weights, given, nodePrior);
  const estimateMoves = createEstimators(given.prior).moves;
  const sweep = new NextResidues(rows, weights, last);
  const moves = new Float64Array(MOVES);
  // The best score of everything from a match column to the last, and the match column that then comes next.
  const best = new Float64Array(last + 1);
  const successor = new Int32Array(last + 1);

  const scoreMoves = (): number => {
    const probabilities = estimateMoves(moves);
    let score = 0;
    for (let move = 0; move < MOVES; move++) {
      if (moves[move] > 0) score += moves[move] * log2(probabilities[move] / (move === MD || move === DD ? 1 : loop));
    }
    return score;
  };

  const chooseSuccessor = (from: number): void => {
    const { afterResidue, afterGap } = sweep;
    let matchedWaiting = sum(afterResidue);
    let deletedWaiting = sum(afterGap);
    let inserting = 0, inserted = 0, insertScore = 0, top = -Infinity;
    for (let to = from + 1; to <= sweep.limit; to++) {
      matchedWaiting -= moves[MM] = afterResidue[to];
      deletedWaiting -= moves[DM] = afterGap[to];
      if (earliest[to] <= from) {
        moves[MI] = moves[IM] = inserting;
        moves[II] = inserted - inserting;
        moves[MD] = matchedWaiting;
        moves[DD] = deletedWaiting;
        const score = best[to] + scoreMoves() + insertScore;
        if (score > top) [top, successor[from]] = [score, to];
      }
      inserting += afterResidue[to];
      inserted += occupied[to];
      insertScore += columns[to].asInsert;
    }
    best[from] = columns[from].asMatch + top;
  };

  for (let from = last - 1; from >= 0; from--) {
    sweep.stepTo(from);
    chooseSuccessor(from);
    yield;
  }

  // Half the paths enter at the first node, and the rest anywhere else.
  const otherNodes = Math.max(Math.floor(meanLength(rows, weights)) - 1, 1);
  const totals = best.map((score, column) =>
    score + residues[column] * log2(0.5 / loop) + (rows.length - residues[column]) * log2(0.5 / (otherNodes * loop)));
  const chosen = [totals.reduce((leader, total, column) => (total > totals[leader] ? column : leader), 0)];
  for (let column = chosen[0]; column < last;) chosen.push(column = successor[column]);
  return chosen;
}
