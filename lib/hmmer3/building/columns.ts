// Which rows are fragments, which columns decide the weights, and which become nodes.
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { columnsWhere } from '../../training/columns.js';
import { missingCode, residueFlags, residueSpan, unknownCode } from './coded-rows.js';

const { fround } = Math;

export function isFragment(residues: number, columns: number, fraction: number): boolean {
  return residues <= fround(fraction) * columns;
}

/** Puts `~` outside each fragment's residues, in place. */
export function markFragments(rows: readonly Uint8Array[], alphabet: Hmmer3Alphabet, fraction: number): void {
  const isResidue = residueFlags(alphabet);
  for (const row of rows) {
    const [start, end] = residueSpan(row, isResidue);
    let residues = 0;
    for (let column = start; column < end; column++) residues += isResidue[row[column]];
    if (!isFragment(residues, row.length, fraction)) continue;
    row.fill(missingCode(alphabet), 0, start).fill(missingCode(alphabet), end);
  }
}

/** Makes the residues unknown, in place, in each column where the MM line has `m`. */
export function applyMask(rows: readonly Uint8Array[], alphabet: Hmmer3Alphabet, mask: string): void {
  const masked = columnsWhere(mask.length, (column) => mask[column] === 'm');
  const spared = [alphabet.size, missingCode(alphabet)];
  for (const row of rows) {
    for (const column of masked) if (!spared.includes(row[column])) row[column] = unknownCode(alphabet);
  }
}

/** Those with more residues than gaps, or else all. A row that spans under half the columns counts only there. */
export function weighingColumns(rows: readonly Uint8Array[], alphabet: Hmmer3Alphabet): number[] {
  const width = rows[0].length;
  const isResidue = residueFlags(alphabet);
  const votes = Int8Array.from(isResidue, (flag, code) => (code === alphabet.size ? -1 : flag));
  const margins = new Int32Array(width);
  for (const row of rows) {
    const span = residueSpan(row, isResidue);
    const [start, end] = span[1] - span[0] < width / 2 ? span : [0, width];
    for (let column = start; column < end; column++) margins[column] += votes[row[column]];
  }
  const any = margins.some((margin) => margin > 0);
  return columnsWhere(width, (column) => !any || margins[column] > 0);
}

/** Those where residues have at least `fraction` of the weight of residues and gaps together. */
export function occupiedColumns(
  rows: readonly Uint8Array[], weights: readonly number[], alphabet: Hmmer3Alphabet, fraction: number,
): number[] {
  const isResidue = residueFlags(alphabet);
  const residues = new Float32Array(rows[0].length);
  const totals = new Float32Array(rows[0].length);
  rows.forEach((row, index) => {
    const weight = weights[index];
    for (let column = 0; column < row.length; column++) {
      const code = row[column];
      if (isResidue[code]) residues[column] += weight;
      if (isResidue[code] || code === alphabet.size) totals[column] += weight;
    }
  });
  return columnsWhere(totals.length, (column) =>
    residues[column] > 0 && fround(residues[column] / totals[column]) >= fround(fraction));
}
