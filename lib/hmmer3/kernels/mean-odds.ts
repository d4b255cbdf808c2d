// The odds of each symbol under a domain's own composition (null2): the mean of the odds at the nodes that it uses.
import type { FloatTables } from './forward-table.js';
import { CELL_BYTES, type PosteriorMatrix } from './posterior-matrix.js';
import { CODES } from './striping.js';
import type { Span, Workspace } from './workspace.js';

/**
 * Gives the address of each residue's log-odds, with each state weighted by its posteriors in the piece's matrix,
 * which keeps its cells.
 */
export function scoreComposition(
  space: Workspace, matrix: PosteriorMatrix, piece: Span, { nodes, vectors, meanOdds }: FloatTables,
): number {
  const uses = space.allocateZeros(CELL_BYTES * vectors);
  const odds = space.allocate(8 * CODES);
  const scores = space.allocate(4 * piece.length);
  const { blocks } = matrix;
  let neutral = 0;
  for (let block = blocks.count - 1; block >= 0; block--) {
    matrix.load(block);
    neutral += space.kernels.addUses(vectors, blocks.size(block), matrix.records, matrix.cells, uses);
  }
  space.kernels.meanOfUses(vectors, nodes, uses, meanOdds.address, neutral, blocks.length, odds);
  space.kernels.scoreResidues(odds, piece.start, piece.length, scores);
  return scores;
}
