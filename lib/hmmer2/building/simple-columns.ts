// The ways to choose match columns that look at one column at a time. Columns count from 0.
import { columnsWhere } from '../../training/columns.js';
import { meanLength, occupancy, type Row } from '../../training/rows.js';

const { fround } = Math;

/** Lets a column that is exactly at a threshold count, whatever the rounding of the weights. */
const TOLERANCE = 1e-9;

export function columnsWithFewGaps(rows: readonly Row[], gapFraction: number): number[] {
  const residues = occupancy(rows);
  const gaps = (column: number): number => fround((rows.length - residues[column]) / rows.length);
  return columnsWhere(residues.length, (column) => gaps(column) <= fround(gapFraction));
}

/** Which rows have under half the mean length. */
export function findFragments(rows: readonly Row[], weights: readonly number[]): boolean[] {
  const shortest = Math.floor(meanLength(rows, weights) / 2);
  return rows.map(({ length }) => length < shortest);
}

/** The columns that hold at least `fraction` of the weight of the fullest. Fragments do not count. */
export function wellOccupiedColumns(rows: readonly Row[], weights: readonly number[], fraction: number): number[] {
  const fragments = findFragments(rows, weights);
  const occupied = occupancy(rows, weights.map((weight, row) => (fragments[row] ? 0 : weight)));
  const fullest = occupied.reduce((a, b) => Math.max(a, b));
  return columnsWhere(occupied.length, (column) => occupied[column] >= (fraction - TOLERANCE) * fullest);
}
