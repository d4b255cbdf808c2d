// A profile's match scores as the 8-bit ring that assembly/diagonal.ts and native/diagonal.c take.
import { vectorBytes } from '../../simd/native.js';
import type { Profile } from '../model/profile.js';
import { allocateTable, bodyOf, type FilterTable, parametersOf } from './table.js';

export const UNITS_PER_BIT = 3;
export const SATURATED = 255;
const LOWEST = -128;
const WIDEST_VECTOR = 32;
/** Among the table's parameters. */
const SHUFFLES = 1;

const roundUp = (value: number, step: number): number => step * Math.ceil(value / step);

export function createDiagonalTable({ length, alphabet, match }: Profile): FilterTable {
  const ring = roundUp(length + 1, 16);
  const symbols = alphabet.symbols.length;
  // The ring goes round again for as far as a load can reach.
  const symbolBytes = ring + roundUp(ring, Math.min(vectorBytes(), WIDEST_VECTOR));
  const bytes = allocateTable(alphabet, [ring], symbols * symbolBytes);
  const scores = bodyOf<Int8Array>(bytes, Int8Array).fill(LOWEST);
  for (let node = 0; node < length; node++) {
    for (let symbol = 0; symbol < symbols; symbol++) {
      const units = Math.round(match[node * symbols + symbol] * UNITS_PER_BIT / 1000);
      const score = Math.min(Math.max(units, LOWEST), -LOWEST - 1);
      for (let at = node; at < symbolBytes; at += ring) scores[symbol * symbolBytes + at] = score;
    }
  }
  return { kernel: 'bestDiagonals', bytes };
}

/** The same table, for scoring sequences with their residues locally shuffled. */
export function shuffling({ kernel, bytes }: FilterTable): FilterTable {
  const copy = bytes.slice();
  parametersOf(copy)[SHUFFLES] = 1;
  return { kernel, bytes: copy };
}
