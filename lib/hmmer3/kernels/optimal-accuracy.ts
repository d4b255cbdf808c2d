// The alignment with the greatest sum of posteriors: the table and the traceback for assembly/accuracy.ts.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import type { DomainPath } from '../../model/path.js';
import type { Odds } from '../scoring/odds.js';
import { FLOAT_LANES, MOVE_ORDER } from './forward-table.js';
import { CELL_BYTES, IN_J_OR_C, IN_N, type Lattice, RECORD } from './lattice.js';
import { Stripes } from './striping.js';
import type { Workspace } from './workspace.js';

/** The places in a row, and among the three vectors of a q. */
const N = 0, C = 1, E = 2;
const M = 0, I = FLOAT_LANES, D = 2 * FLOAT_LANES, SCORES = 3 * FLOAT_LANES;

export interface AlignedPath extends DomainPath {
  /** For each residue of the piece, flanks too, the probability of the state that emits it. */
  probabilities: Float32Array;
  /** Their mean. */
  accuracy: number;
}

export function createGates({ length, entry, transitions }: Odds): Float32Array {
  const stripes = new Stripes(length, FLOAT_LANES);
  const stride = (1 + MOVES) * FLOAT_LANES;
  const gates = new Float32Array(stripes.vectors * stride);
  stripes.put(gates, 0, stride, entry);
  MOVE_ORDER.forEach((move, place) => stripes.putMove(gates, (1 + place) * FLOAT_LANES, stride, transitions, move));
  return gates.map((chance) => (chance > 0 ? 0 : -Infinity));
}

/** The sums of one block of a lattice at a time. */
class Sums {
  /** The loaded block's rows, after the one above it; its posteriors; its records; and how many rows lie above it. */
  sums: Float32Array = new Float32Array(0);
  cells: Float32Array = new Float32Array(0);
  records: Float32Array = new Float32Array(0);
  top = 0;
  readonly width: number;
  readonly #rows: number;
  readonly #checkpoints: Float32Array[];

  constructor(
    private readonly space: Workspace, private readonly lattice: Lattice, private readonly gates: number,
    readonly vectors: number,
  ) {
    this.width = FLOAT_LANES + SCORES * vectors;
    this.#rows = space.allocate(4 * this.width * (lattice.blocks.rows + 1));
    this.#checkpoints = [new Float32Array(this.width).fill(-Infinity).fill(0, N, N + 1)];
    for (let block = 0; block < lattice.blocks.count; block++) {
      this.load(block);
      if (block < lattice.blocks.count - 1) this.#checkpoints.push(this.sums.slice(-this.width));
    }
  }

  load(block: number): void {
    const { space, lattice, vectors } = this;
    const count = lattice.blocks.size(block);
    lattice.load(block);
    this.top = lattice.blocks.top(block);
    this.sums = space.floats(this.#rows, this.width * (count + 1));
    this.cells = space.floats(lattice.cells, CELL_BYTES / 4 * vectors * count);
    this.records = lattice.recordsOf(block);
    this.sums.set(this.#checkpoints[block]);
    space.kernels.accuracy(this.gates, vectors, count, lattice.records, lattice.cells, this.#rows);
  }

  /** Where a node's match state is in a row. */
  placeOf(node: number): number {
    return FLOAT_LANES + SCORES * (node % this.vectors) + Math.floor(node / this.vectors);
  }

  posterior(row: number, node: number, state: typeof M | typeof I): number {
    const cell = (row - this.top - 1) * this.vectors + node % this.vectors;
    return this.cells[CELL_BYTES / 4 * cell + state + Math.floor(node / this.vectors)];
  }
}

/** The best match state of a row. Among equals HMMER 3 takes the last in the order of its four-lane vectors. */
function bestNode(table: Sums, at: number, length: number): number {
  const groups = Math.max(2, Math.ceil(length / 4));
  for (let group = groups - 1; ; group--) {
    for (let node = group + 3 * groups; node >= 0; node -= groups) {
      if (node < length && table.sums[at + table.placeOf(node)] === table.sums[at + E]) return node;
    }
  }
}

/** Aligns the residues of a unihit lattice that keeps its cells. `gates` is the address of `createGates`' table. */
export function alignOptimally(space: Workspace, lattice: Lattice, gates: number, odds: Odds): AlignedPath {
  const { length, entry, transitions } = odds;
  const table = new Sums(space, lattice, gates, Math.ceil(length / FLOAT_LANES));
  const { blocks } = lattice;
  const probabilities = new Float32Array(blocks.length);
  const accuracy = Math.fround(table.sums[table.sums.length - table.width + C] / blocks.length);
  const path = { sequenceFrom: 0, sequenceTo: 0, modelFrom: 0, modelTo: 0 };
  const states: string[] = [];
  const via = (node: number, move: number, at: number): number =>
    (node >= 0 && transitions[node * MOVES + move] > 0 ? table.sums[at + table.placeOf(node)] : -Infinity);

  for (let row = blocks.length, node = 0, state = 'C'; row > 0;) {
    if (row === table.top) table.load(row / blocks.rows - 1);
    const { sums, records } = table;
    const here = (row - table.top) * table.width;
    const above = here - table.width;
    const record = (row - table.top - 1) * RECORD;
    if (state === 'N') {
      probabilities[--row] = records[record + IN_N];
    } else if (state === 'C' && sums[here + E] < sums[here + C]) {
      probabilities[--row] = records[record + IN_J_OR_C];
    } else if (state === 'C') {
      node = bestNode(table, here, length);
      [path.sequenceTo, path.modelTo, state] = [row, node + 1, 'M'];
    } else if (state === 'D') {
      states.push(state);
      node--;
      if (via(node, MD, here + M) >= via(node, DD, here + D)) state = 'M';
    } else if (state === 'I') {
      states.push(state);
      probabilities[row - 1] = table.posterior(row--, node, I);
      if (via(node, MI, above + M) >= via(node, II, above + I)) state = 'M';
    } else {
      states.push(state);
      path.sequenceFrom = row;
      path.modelFrom = node + 1;
      probabilities[row - 1] = table.posterior(row--, node, M);
      const opening = entry[node--] > 0 ? sums[above + N] : -Infinity;
      const matched = via(node, MM, above + M);
      const inserted = via(node, IM, above + I);
      const deleted = via(node, DM, above + D);
      const best = Math.max(matched, inserted, deleted, opening);
      state = best === matched ? 'M' : best === inserted ? 'I' : best === deleted ? 'D' : 'N';
    }
  }
  return { ...path, states: states.reverse().join(''), probabilities, accuracy };
}
