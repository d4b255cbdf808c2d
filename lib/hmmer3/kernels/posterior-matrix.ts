// Forward and Backward over a piece of a target, in bounded memory: the driver of assembly/forward.ts and backward.ts.
import type { Kernel } from '../../simd/kernel-memory.js';
import { type Flanks, type LengthModel, LONGEST_HMMER_TARGET } from '../scoring/length-model.js';
import { Blocks } from './blocks.js';
import { FLOAT_LANES } from './forward-table.js';
import type { Span, Workspace } from './workspace.js';

/** The places of the doubles in a state. */
const N = 0, C = 2, LOOP = 3, LEAVE = 4, END_TO_C = 5, END_TO_J = 6, TO_PROBABILITY = 7;
const RECORD_BYTES = 16;
const STATE_HEAD_BYTES = 128;
/** What stands for 1 in Forward. */
const ONE = 2 ** 30;
/** What Forward times Backward sums to: as high as is safe, to keep Backward's cells far from underflow. */
const TOTAL = { oneDomain: 2 ** 10, anyNumber: 2 ** 70 };
/** A match and an insert vector. */
export const CELL_BYTES = 2 * 4 * FLOAT_LANES;

export interface MatrixOptions {
  /** The address of a ForwardTable's numbers, and its vectors. */
  table: number;
  vectors: number;
  target: LengthModel;
  flanks: Flanks;
  /** Whether the posteriors of match and insert states are wanted, besides those of the flanks. */
  keepsCells: boolean;
  blockBytes: number;
}

/** It allocates in the workspace, and runs Forward at once. There is at least one residue. */
export class PosteriorMatrix {
  /** The Forward score in nats. */
  readonly score: number;
  readonly blocks: Blocks;
  /** The addresses of the loaded block's records and cells. */
  readonly records: number;
  readonly cells: number;
  readonly #space: Workspace;
  readonly #span: Span;
  readonly #options: MatrixOptions;
  readonly #state: number;
  readonly #stateBytes: number;
  /** The states from which each block is made. Those of the two ends need no copy. */
  readonly #forwardStates: Uint8Array[] = [];
  readonly #backwardStates: Uint8Array[] = [];
  readonly #closing: number;
  #forwardBlock = -1;
  #posteriorBlock = -1;

  constructor(space: Workspace, span: Span, options: MatrixOptions) {
    this.#space = space;
    this.#span = span;
    this.#options = options;
    const rowBytes = options.keepsCells ? CELL_BYTES * options.vectors : 0;
    const { rows, count } = this.blocks = new Blocks(span.length, RECORD_BYTES + rowBytes, options.blockBytes);
    this.#state = space.allocate(this.#stateBytes = STATE_HEAD_BYTES + CELL_BYTES * options.vectors);
    this.records = space.allocate(RECORD_BYTES * rows);
    this.cells = options.keepsCells ? space.allocate(rowBytes * rows) : 0;

    // HMMER 3 sums the divisors' logarithms in single precision, which shows in the printed scores of long hits.
    const rounds = Number(options.target.length <= LONGEST_HMMER_TARGET);
    let divided = 0;
    for (let block = 0; block < count; block++) {
      this.#forward(block);
      if (block < count - 1) this.#forwardStates[block + 1] = this.#copyOfState();
      divided = space.kernels.addDivisors(divided, this.records, this.blocks.size(block), rounds);
    }
    this.#closing = space.doubles[this.#state / 8 + C];
    this.score = Math.fround(divided + Math.log(this.#closing / ONE * options.flanks.leave));
  }

  /** Fills the records and cells with a block's posteriors. The score must be finite. */
  load(block: number): void {
    if (this.#posteriorBlock === block) return;
    let from = block;
    while (from < this.blocks.count - 1 && !this.#backwardStates[from]) from++;
    for (; from >= block; from--) {
      if (this.#forwardBlock !== from) this.#forward(from);
      this.#setState(this.#backwardStates[from], 0, this.#total / this.#closing);
      this.#run(this.#space.kernels.backward, from);
      this.#forwardBlock = -1;
      if (from > 0) this.#backwardStates[from - 1] ??= this.#copyOfState();
    }
    this.#posteriorBlock = block;
  }

  get #total(): number {
    return this.#options.flanks.endToJ > 0 ? TOTAL.anyNumber : TOTAL.oneDomain;
  }

  #forward(block: number): void {
    this.#setState(this.#forwardStates[block], ONE, 0);
    this.#run(this.#space.kernels.forward, this.#forwardBlock = block);
  }

  #run(kernel: Kernel, block: number): void {
    const { table, vectors } = this.#options;
    const residues = this.#span.start + this.blocks.top(block);
    const count = this.blocks.size(block);
    kernel(table, vectors, this.#state, residues, count, this.records, this.cells);
  }

  /** Restores a saved state, or else starts from these values of N and C. */
  #setState(saved: Uint8Array | undefined, opening: number, closing: number): void {
    const { bytes, doubles } = this.#space;
    if (saved) return bytes.set(saved, this.#state);
    const { flanks } = this.#options;
    const at = this.#state / 8;
    doubles.fill(0, at, at + this.#stateBytes / 8);
    doubles[at + TO_PROBABILITY] = 1 / this.#total;
    doubles[at + N] = opening;
    doubles[at + C] = closing;
    doubles[at + LOOP] = flanks.loop;
    doubles[at + LEAVE] = flanks.leave;
    doubles[at + END_TO_C] = flanks.endToC;
    doubles[at + END_TO_J] = flanks.endToJ;
  }

  #copyOfState(): Uint8Array {
    return new Uint8Array(this.#space.bytes.subarray(this.#state, this.#state + this.#stateBytes));
  }
}
