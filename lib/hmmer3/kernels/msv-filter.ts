// The table and the driver of assembly/msv.ts.
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import type { MsvScores } from '../scoring/integer-scores.js';
import { withScratch } from './conversions.js';
import { CODES, codeTable } from './striping.js';
import type { Span, Workspace } from './workspace.js';

const OVERFLOW = 255;

export interface MsvTable extends MsvScores {
  lanes: number;
}

export function createMsvTable(scores: MsvScores, alphabet: Hmmer3Alphabet, lanes: number): MsvTable {
  const nodes = scores.costs.length / alphabet.symbols.length;
  const vectors = Math.ceil(nodes / lanes);
  const bytes = CODES * vectors * lanes;
  return withScratch((scratch) => {
    const [table, codes] = [scratch.allocate(bytes), scratch.place(codeTable(alphabet))];
    scratch.kernels.putMsvTable(table, lanes, vectors, scratch.place(scores.costs), nodes, codes);
    return { ...scores, costs: new Uint8Array(scratch.copy(table, bytes)), lanes };
  });
}

/** Returns a function that gives the final J state, or Infinity if a score was too high to hold. */
export function loadMsvFilter(space: Workspace, table: MsvTable): (span: Span, leaveCost: number) => number {
  const rowBytes = table.costs.length / CODES;
  const [costs, row] = [space.place(table.costs), space.allocate(rowBytes)];
  return ({ start, length }, leaveCost) => {
    const toEnter = leaveCost + table.entryCost;
    const joined = space.kernels.msv(costs, rowBytes / table.lanes, table.bias, toEnter, start, start + length, row);
    return joined === OVERFLOW ? Infinity : joined;
  };
}
