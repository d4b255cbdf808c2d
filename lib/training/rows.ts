// The rows of an alignment in the form that model building reads.
import { type AlignmentRow, isGap } from '../alignment/alignment.js';
import type { Alphabet } from '../sequences/alphabet.js';

export const GAP = 0;

/** All that weights and clusters need of a row. */
export interface Cells {
  /** An upper-case character code for each column, or GAP. */
  cells: Uint8Array;
  /** The number of residues. */
  length: number;
}

export interface Row extends Cells {
  source: AlignmentRow;
}

export function toRow(source: AlignmentRow): Row {
  const { text } = source;
  const cells = Buffer.from(text.toUpperCase(), 'latin1');
  let length = 0;
  for (let column = 0; column < cells.length; column++) {
    if (isGap(text, column)) cells[column] = GAP;
    else length++;
  }
  return { source, cells, length };
}

export function isLetter(cell: number): boolean {
  return cell >= 65 && cell <= 90;
}

/** For each column, the total weight of the rows with a residue there. Without weights, their number. */
export function occupancy(rows: readonly Cells[], weights?: readonly number[]): Float64Array {
  const totals = new Float64Array(rows[0].cells.length);
  rows.forEach(({ cells }, index) => {
    const weight = weights?.[index] ?? 1;
    for (let column = 0; column < cells.length; column++) if (cells[column] !== GAP) totals[column] += weight;
  });
  return totals;
}

/** Adds a character's weight to the counts that start at `offset`. A degenerate code shares it among its symbols. */
export function countResidue(
  { size, codes, members }: Alphabet, character: number, weight: number, counts: Float64Array, offset: number,
): void {
  const code = codes[character];
  if (code < size) counts[offset + code] += weight;
  else for (const symbol of members[code]) counts[offset + symbol] += weight / members[code].length;
}

/** The weighted count of every symbol, a row of counts for each column. */
export function columnCounts(rows: readonly Row[], weights: readonly number[], alphabet: Alphabet): Float64Array {
  const counts = new Float64Array(rows[0].cells.length * alphabet.size);
  rows.forEach(({ cells }, index) => {
    for (let column = 0; column < cells.length; column++) {
      if (cells[column] !== GAP) countResidue(alphabet, cells[column], weights[index], counts, column * alphabet.size);
    }
  });
  return counts;
}

/** The weighted mean number of residues, raised by a hair so that rounding cannot take it under a whole number. */
export function meanLength(rows: readonly Row[], weights: readonly number[]): number {
  let residues = 0;
  let total = 0;
  rows.forEach(({ length }, index) => {
    residues += weights[index] * length;
    total += weights[index];
  });
  return residues / total + 1e-9;
}
