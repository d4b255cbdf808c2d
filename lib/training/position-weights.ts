// The position-based weights of Henikoff and Henikoff (1994), which take time in proportion to the alignment's size.
import { isLetter, type Row } from './rows.js';

/** The low five bits of an upper-case letter are its place in the alphabet. */
const LETTER_BITS = 31;

export function positionWeights(rows: readonly Row[]): number[] {
  const columns = rows[0].cells.length;
  const counts = new Uint32Array(columns * (LETTER_BITS + 1));
  const kinds = new Uint8Array(columns);
  const place = (cells: Uint8Array, column: number): number =>
    column * (LETTER_BITS + 1) + (cells[column] & LETTER_BITS);
  for (const { cells } of rows) {
    for (let column = 0; column < columns; column++) {
      if (isLetter(cells[column]) && counts[place(cells, column)]++ === 0) kinds[column]++;
    }
  }
  return rows.map(({ cells, length }) => {
    let total = 0;
    for (let column = 0; column < columns; column++) {
      if (isLetter(cells[column])) total += 1 / (kinds[column] * counts[place(cells, column)]);
    }
    return total / length;
  });
}
