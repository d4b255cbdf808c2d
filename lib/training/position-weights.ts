// The position-based weights of Henikoff and Henikoff (1994), which take time in proportion to the alignment's size.
import { type Cells, isLetter } from './rows.js';

/** The low five bits of an upper-case letter are its place in the alphabet. */
const LETTER_BITS = 31;

const place = (cells: Uint8Array, column: number): number => column * (LETTER_BITS + 1) + (cells[column] & LETTER_BITS);

/** It goes through the rows twice, and keeps none of them. */
export function positionWeights(rows: Iterable<Cells>): number[] {
  let counts = new Uint32Array();
  let kinds = new Uint8Array();
  for (const { cells } of rows) {
    if (kinds.length === 0) {
      counts = new Uint32Array(cells.length * (LETTER_BITS + 1));
      kinds = new Uint8Array(cells.length);
    }
    tally(cells, counts, kinds);
  }
  return Array.from(rows, ({ cells, length }) => length && earnings(cells, counts, kinds) / length);
}

function tally(cells: Uint8Array, counts: Uint32Array, kinds: Uint8Array): void {
  for (let column = 0; column < cells.length; column++) {
    if (isLetter(cells[column]) && counts[place(cells, column)]++ === 0) kinds[column]++;
  }
}

function earnings(cells: Uint8Array, counts: Uint32Array, kinds: Uint8Array): number {
  let total = 0;
  for (let column = 0; column < cells.length; column++) {
    if (isLetter(cells[column])) total += 1 / (kinds[column] * counts[place(cells, column)]);
  }
  return total;
}
