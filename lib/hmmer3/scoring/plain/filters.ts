// The readable definition of the integer kernels, to which tests hold them: one cell at a time, with nothing striped
// or left out. `symbols` are places in the profile's alphabet, and nodes count from 0.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../../model/model.js';
import {
  HIGHEST_WORD, LOWEST_WORD, MSV_HALF, MSV_ZERO, type MsvScores, VITERBI_HALF, VITERBI_ZERO, type ViterbiScores,
} from '../integer-scores.js';
import type { Cell } from './forward.js';

const { max, min } = Math;

export function bestDiagonal({ costs, bias }: MsvScores, length: number, symbols: number[]): number {
  let row = Array<number>(length).fill(0);
  let best = 0;
  for (const symbol of symbols) {
    row = row.map((_, node) => max(0, (row[node - 1] ?? 0) + bias - costs[symbol * length + node]));
    best = max(best, ...row);
  }
  return best;
}

/** The final J state, or Infinity on overflow. */
export function msv({ costs, bias, entryCost }: MsvScores, length: number, symbols: number[], leave: number): number {
  let row = Array<number>(length).fill(0);
  let joined = 0;
  for (const symbol of symbols) {
    const begin = max(0, max(MSV_ZERO, joined) - leave - entryCost);
    row = row.map((_, node) => max(0, min(255, max(row[node - 1] ?? 0, begin) + bias) - costs[symbol * length + node]));
    if (max(...row) >= 255 - bias) return Infinity;
    joined = max(joined, max(...row) - MSV_HALF);
  }
  return joined;
}

/** The final C state, or an infinity if it is out of range. */
export function viterbi({ match, entry, transitions }: ViterbiScores, symbols: number[], leave: number): number {
  const add = (a: number, b: number): number => max(LOWEST_WORD, min(HIGHEST_WORD, a + b));
  const step = (row: Cell[], node: number, state: keyof Cell, move: number): number =>
    (row[node] ? add(row[node][state], transitions[node * MOVES + move]) : LOWEST_WORD);
  let above: Cell[] = [];
  let joined = LOWEST_WORD;
  for (const symbol of symbols) {
    const begin = max(VITERBI_ZERO, joined) + leave;
    const row: Cell[] = [];
    entry.forEach((entering, node) => {
      const from = node - 1;
      const onward = max(step(above, from, 'M', MM), step(above, from, 'I', IM), step(above, from, 'D', DM));
      row.push({
        M: add(max(add(begin, entering), onward), match[symbol * entry.length + node]),
        I: max(step(above, node, 'M', MI), step(above, node, 'I', II)),
        D: max(step(row, node - 1, 'M', MD), step(row, node - 1, 'D', DD)),
      });
    });
    const ending = max(...row.map(({ M }) => M));
    if (ending === HIGHEST_WORD) return Infinity;
    joined = max(joined, ending - VITERBI_HALF);
    above = row;
  }
  return joined === LOWEST_WORD ? -Infinity : joined;
}
