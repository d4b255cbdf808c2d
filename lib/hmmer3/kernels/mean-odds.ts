// The odds of each symbol under a domain's own composition (null2): the mean of the odds at the nodes that it uses.
import type { Odds } from '../scoring/odds.js';
import { FLOAT_LANES } from './forward-table.js';
import { CELL_BYTES, IN_J_OR_C, IN_N, type Lattice, RECORD } from './lattice.js';
import { SLOTS, symbolIn } from './striping.js';
import type { Workspace } from './workspace.js';

/** A row of slots for each node. A degenerate symbol has the plain mean of its members' odds, and a blank has 1. */
export function createMeanOdds({ length, alphabet, match }: Odds): Float32Array {
  const table = new Float32Array(length * SLOTS).fill(1);
  for (let slot = 0; slot < SLOTS; slot++) {
    const members = alphabet.members[symbolIn(slot, alphabet)];
    for (let node = 0; node < length && members.length > 0; node++) {
      let sum = 0;
      for (const member of members) sum += match[member * length + node];
      table[node * SLOTS + slot] = sum / members.length;
    }
  }
  return table;
}

/** By slot, with each state weighted by its posteriors in a lattice that keeps its cells. */
export function expectedOdds(space: Workspace, lattice: Lattice, meanOdds: Float32Array): Float64Array {
  const length = meanOdds.length / SLOTS;
  const vectors = Math.ceil(length / FLOAT_LANES);
  const sums = space.allocateZeros(CELL_BYTES * vectors);
  // Inserts and flanks emit at odds of 1.
  let neutral = 0;
  for (let block = lattice.blocks.count - 1; block >= 0; block--) {
    lattice.load(block);
    space.kernels.addRows(vectors, lattice.blocks.size(block), lattice.cells, sums);
    const records = lattice.recordsOf(block);
    for (let at = 0; at < records.length; at += RECORD) neutral += records[at + IN_N] + records[at + IN_J_OR_C];
  }
  const uses = space.floats(sums, CELL_BYTES / 4 * vectors);
  const odds = new Float64Array(SLOTS);
  for (let node = 0; node < length; node++) {
    const at = CELL_BYTES / 4 * (node % vectors) + Math.floor(node / vectors);
    for (let slot = 0; slot < SLOTS; slot++) odds[slot] += uses[at] * meanOdds[node * SLOTS + slot];
    neutral += uses[at + FLOAT_LANES];
  }
  return odds.map((sum) => (sum + neutral) / lattice.blocks.length);
}
