// The tables of the floating kernels: the driver of assembly/float-tables.ts. They are several times the size of the
// filters' and cost less to make than one comparison does, so they are made in the workspace and not kept.
import { MOVES } from '../../model/model.js';
import type { Profile } from '../scoring/profile.js';
import { CODES, codeTable } from './striping.js';
import type { Workspace } from './workspace.js';

export const FLOAT_LANES = 16;
export const SAMPLING_LANES = 4;

const VECTOR_BYTES = 4 * FLOAT_LANES;
/** Of Forward's table: the doubling steps, and the moves of each q. */
const STEP_VECTORS = 8, NODE_VECTORS = 11;

export const samplingVectors = (nodes: number): number => Math.max(2, Math.ceil(nodes / SAMPLING_LANES));

/** Room for a table, which is filled when its address is first asked for. */
class LazyTable {
  readonly #address: number;
  #fill?: (address: number) => void;

  constructor(space: Workspace, bytes: number, fill: (address: number) => void) {
    this.#address = space.allocate(bytes);
    this.#fill = fill;
  }

  get address(): number {
    this.#fill?.(this.#address);
    this.#fill = undefined;
    return this.#address;
  }
}

/** It allocates in the workspace when it is made, and not later. */
export class FloatTables {
  readonly nodes: number;
  /** Of sixteen lanes, in a row. */
  readonly vectors: number;
  /** For Forward and Backward: the table's address and size, and how far into it the rows of match odds start. */
  readonly forward: { address: number; bytes: number; matchesAt: number };
  /** For optimal accuracy. */
  readonly gates: LazyTable;
  /** Whether optimal accuracy needs all its gates. It is known once they are filled. */
  isGated = true;
  /** For compositions: each node's odds, and their sums over the nodes before it. */
  readonly meanOdds: LazyTable;
  readonly oddsSums: LazyTable;
  readonly sampling: LazyTable;

  constructor(space: Workspace, profile: Profile) {
    const { kernels } = space;
    const nodes = this.nodes = profile.length;
    const vectors = this.vectors = Math.ceil(nodes / FLOAT_LANES);
    const placeOdds = (scores: Float32Array): number => {
      const address = space.place(scores);
      kernels.toOdds(address, scores.byteLength);
      return address;
    };
    const match = placeOdds(profile.match), entry = placeOdds(profile.entry);
    const codes = space.place(codeTable(profile.alphabet));
    // These zeros are the moves that lead into the first node.
    space.allocateZeros(VECTOR_BYTES);
    const moves = placeOdds(profile.transitions);

    const matchesAt = VECTOR_BYTES * (STEP_VECTORS + NODE_VECTORS * vectors);
    const bytes = matchesAt + VECTOR_BYTES * CODES * vectors;
    this.forward = { address: space.allocate(bytes), bytes, matchesAt };
    kernels.putForwardTable(this.forward.address, vectors, match, entry, moves, nodes, codes);
    this.gates = new LazyTable(space, VECTOR_BYTES * (1 + MOVES) * vectors, (to) =>
      this.isGated = kernels.putGates(to, vectors, entry, moves, nodes) !== 0);
    this.meanOdds = new LazyTable(space, 4 * CODES * nodes, (to) => kernels.putMeanOdds(to, match, nodes, codes));
    this.oddsSums = new LazyTable(space, 8 * CODES * (nodes + 1), (to) =>
      kernels.accumulateOdds(nodes, this.meanOdds.address, to));
    this.sampling = new LazyTable(space, 4 * SAMPLING_LANES * (1 + MOVES + CODES) * samplingVectors(nodes), (to) =>
      kernels.putSamplingTable(to, samplingVectors(nodes), match, entry, moves, nodes, codes));
  }
}
