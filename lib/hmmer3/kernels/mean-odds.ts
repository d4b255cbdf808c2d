// The odds of each symbol under a domain's own composition (null2): the mean of the odds at the nodes that it uses.
import type { Odds } from '../scoring/odds.js';
import { FLOAT_LANES } from './forward-table.js';
import { CELL_BYTES, type Lattice } from './lattice.js';
import { SLOTS, symbolIn } from './striping.js';
import type { Span, Workspace } from './workspace.js';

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

/**
 * Gives the address of each residue's log-odds, with each state weighted by its posteriors in the piece's lattice,
 * which keeps its cells.
 */
export function scoreComposition(space: Workspace, lattice: Lattice, piece: Span, meanOdds: Float32Array): number {
  const nodes = meanOdds.length / SLOTS;
  const vectors = Math.ceil(nodes / FLOAT_LANES);
  const uses = space.allocateZeros(CELL_BYTES * vectors);
  const odds = space.allocateZeros(8 * SLOTS);
  const scores = space.allocate(4 * piece.length);
  const { blocks } = lattice;
  let neutral = 0;
  for (let block = blocks.count - 1; block >= 0; block--) {
    lattice.load(block);
    neutral += space.kernels.addUses(vectors, blocks.size(block), lattice.records, lattice.cells, uses);
  }
  space.kernels.meanOfUses(vectors, nodes, uses, space.place(meanOdds), neutral, blocks.length, odds);
  space.kernels.scoreSlots(odds, piece.start, piece.length, scores);
  return scores;
}
