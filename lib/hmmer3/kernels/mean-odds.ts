// The odds of each symbol under a domain's own composition (null2): the mean of the odds at the nodes that it uses.
import type { Odds } from '../scoring/odds.js';
import { FLOAT_LANES } from './forward-table.js';
import { CELL_BYTES, type PosteriorMatrix } from './posterior-matrix.js';
import { CODES, symbolIn } from './striping.js';
import type { Span, Workspace } from './workspace.js';

/** A row of codes for each node. A degenerate symbol has the plain mean of its members' odds, and a blank has 1. */
export function createMeanOdds({ length, alphabet, match }: Odds): Float32Array {
  const table = new Float32Array(length * CODES).fill(1);
  for (let code = 0; code < CODES; code++) {
    const members = alphabet.members[symbolIn(code, alphabet)];
    for (let node = 0; node < length && members.length > 0; node++) {
      let sum = 0;
      for (let at = 0; at < members.length; at++) sum += match[members[at] * length + node];
      table[node * CODES + code] = sum / members.length;
    }
  }
  return table;
}

/**
 * Gives the address of each residue's log-odds, with each state weighted by its posteriors in the piece's matrix,
 * which keeps its cells.
 */
export function scoreComposition(
  space: Workspace, matrix: PosteriorMatrix, piece: Span, meanOdds: Float32Array,
): number {
  const nodes = meanOdds.length / CODES;
  const vectors = Math.ceil(nodes / FLOAT_LANES);
  const uses = space.allocateZeros(CELL_BYTES * vectors);
  const odds = space.allocateZeros(8 * CODES);
  const scores = space.allocate(4 * piece.length);
  const { blocks } = matrix;
  let neutral = 0;
  for (let block = blocks.count - 1; block >= 0; block--) {
    matrix.load(block);
    neutral += space.kernels.addUses(vectors, blocks.size(block), matrix.records, matrix.cells, uses);
  }
  space.kernels.meanOfUses(vectors, nodes, uses, space.place(meanOdds), neutral, blocks.length, odds);
  space.kernels.scoreResidues(odds, piece.start, piece.length, scores);
  return scores;
}
