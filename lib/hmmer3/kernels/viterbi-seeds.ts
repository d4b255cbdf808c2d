// The driver of assembly/viterbi-seeds.ts.
import type { ViterbiTable } from './viterbi-filter.js';
import type { Span, Workspace } from './workspace.js';

/** The places in the kernel's outcome. */
const BEST = 0, COUNT = 1, NODES = 2;

/** Told of each row that reaches the threshold, from 1, with its best nodes: from 0, in no order, and only lent. */
export type RowListener = (row: number, nodes: Uint32Array) => void;

export type ViterbiSeeder = (span: Span, leave: number, threshold: number, onRow: RowListener) => void;

/** Allocates the table in the workspace. */
export function loadViterbiSeeder(space: Workspace, { words, lanes, vectors }: ViterbiTable): ViterbiSeeder {
  const [table, cells] = [space.place(words), space.allocate(6 * lanes * vectors)];
  const outcome = space.allocate(4 * (NODES + lanes * vectors));
  return ({ start, length }, leave, threshold, onRow) => {
    const { kernels, words: memory } = space;
    const [end, at] = [start + length, outcome / 4];
    memory[at + BEST] = 0;
    for (let residue = start; residue < end; residue++) {
      residue = kernels.nextViterbiSeed(table, vectors, leave, threshold, residue, end, cells, outcome) >>> 0;
      if (residue < end) onRow(residue - start + 1, memory.subarray(at + NODES, at + NODES + memory[at + COUNT]));
    }
  };
}
