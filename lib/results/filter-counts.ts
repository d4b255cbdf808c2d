// The counts of comparisons that pass each of HMMER 3's filters.
import type { FilterCounts } from './records.js';

export const FILTER_NAMES = ['msv', 'bias', 'viterbi', 'forward'] as const;

export const noFilterCounts = (): FilterCounts => ({ msv: 0, bias: 0, viterbi: 0, forward: 0 });

/** Adds one row of a table that has four counts to a row. */
export function addFilterRow(total: FilterCounts, table: ArrayLike<number>, row: number): void {
  const at = FILTER_NAMES.length * row;
  total.msv += table[at];
  total.bias += table[at + 1];
  total.viterbi += table[at + 2];
  total.forward += table[at + 3];
}
