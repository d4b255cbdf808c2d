// The table and the driver of assembly/msv.ts.
import type { MsvScores } from '../scoring/integer-scores.js';
import type { Profile } from '../scoring/profile.js';
import { CODES, Stripes } from './striping.js';
import type { Span, Workspace } from './workspace.js';

const LANES = 16;
const OVERFLOW = 255;

export interface MsvTable {
  costs: Uint8Array;
  bias: number;
  entryCost: number;
}

export function createMsvTable({ length, alphabet }: Profile, scores: MsvScores): MsvTable {
  const stripes = new Stripes(length, LANES);
  const costs = new Uint8Array(CODES * stripes.vectors * LANES).fill(255);
  stripes.putEmissions(costs, 0, scores.costs, alphabet);
  return { ...scores, costs };
}

/** Returns a function that gives the final J state, or Infinity if a score was too high to hold. */
export function loadMsvFilter(space: Workspace, table: MsvTable): (span: Span, leaveCost: number) => number {
  const rowBytes = table.costs.length / CODES;
  const [costs, row] = [space.place(table.costs), space.allocate(rowBytes)];
  return ({ start, length }, leaveCost) => {
    const toEnter = leaveCost + table.entryCost;
    const joined = space.kernels.msv(costs, rowBytes / LANES, table.bias, toEnter, start, start + length, row);
    return joined === OVERFLOW ? Infinity : joined;
  };
}
