// A profile's match scores as the 8-bit ring that assembly/diagonal.ts takes.
import type { Profile } from '../model/profile.js';
import { allocateTable, type FilterTable, TABLE_HEAD_BYTES } from './filters.js';

export const UNITS_PER_BIT = 3;
export const SATURATED = 255;
const LOWEST = -128;
const SHUFFLES_AT = 260;

export function createDiagonalTable({ length, alphabet, match }: Profile): FilterTable {
  const ring = 16 * Math.ceil((length + 1) / 16);
  const symbols = alphabet.symbols.length;
  const bytes = allocateTable(alphabet, [ring], 2 * ring * symbols);
  const scores = new Int8Array(bytes.buffer, TABLE_HEAD_BYTES).fill(LOWEST);
  for (let node = 0; node < length; node++) {
    for (let symbol = 0; symbol < symbols; symbol++) {
      const units = Math.round(match[node * symbols + symbol] * UNITS_PER_BIT / 1000);
      const at = 2 * ring * symbol + node;
      scores[at] = scores[at + ring] = Math.min(Math.max(units, LOWEST), -LOWEST - 1);
    }
  }
  return { kernel: 'bestDiagonals', bytes };
}

/** The same table, for scoring sequences with their residues locally shuffled. */
export function shuffling({ kernel, bytes }: FilterTable): FilterTable {
  const copy = bytes.slice();
  copy[SHUFFLES_AT] = 1;
  return { kernel, bytes: copy };
}
