// The odds of each symbol under a domain's own composition (null2): the mean of the odds at the nodes that it uses.
import type { Odds } from '../scoring/odds.js';
import { FLOAT_LANES } from './forward-table.js';
import { CELL_BYTES, type Lattice } from './lattice.js';
import { SLOTS, symbolIn } from './striping.js';
import type { Workspace } from './workspace.js';

/** A row of slots for each node. A degenerate symbol has the plain mean of its members' odds, and a blank has 1. */
export function createMeanOdds({ length, alphabet, match }: Odds): Float32Array {
  const table = new Float32Array(length * SLOTS).fill(1);
  for (let slot = 0; slot < SLOTS; slot++) {
    const members = alphabet.members[symbolIn(slot, alphabet)];
    for (let node = 0; node < length && members.length > 0; node++) {
      let sum = 0;
      for (let at = 0; at < members.length; at++) sum += match[members[at] * length + node];
      table[node * SLOTS + slot] = sum / members.length;
    }
  }
  return table;
}

/** By slot, with each state weighted by its posteriors in a lattice that keeps its cells. */
export function expectedOdds(space: Workspace, lattice: Lattice, meanOdds: Float32Array): Float64Array {
  const nodes = meanOdds.length / SLOTS;
  const vectors = Math.ceil(nodes / FLOAT_LANES);
  const [uses, odds] = [space.allocateZeros(CELL_BYTES * vectors), space.allocateZeros(8 * SLOTS)];
  const { blocks } = lattice;
  let neutral = 0;
  for (let block = blocks.count - 1; block >= 0; block--) {
    lattice.load(block);
    neutral += space.kernels.addUses(vectors, blocks.size(block), lattice.records, lattice.cells, uses);
  }
  space.kernels.meanOfUses(vectors, nodes, uses, space.place(meanOdds), neutral, blocks.length, odds);
  return space.doubles(odds, SLOTS).slice();
}
