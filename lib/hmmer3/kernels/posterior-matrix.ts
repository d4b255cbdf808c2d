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

/** It allocates in the workspace when it is made, and runs Forward when first used. There is at least one residue. */
export class PosteriorMatrix {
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
  #score?: number;
  #closing = 0;
  #forwardBlock = -1;
  #posteriorBlock = -1;

  constructor(space: Workspace, span: Span, options: MatrixOptions) {
    this.#space = space;
    this.#span = span;
    this.#options = options;
    const rowBytes = options.keepsCells ? CELL_BYTES * options.vectors : 0;
    const { rows } = this.blocks = new Blocks(span.length, RECORD_BYTES + rowBytes, options.blockBytes);
    this.#state = space.allocate(this.#stateBytes = STATE_HEAD_BYTES + CELL_BYTES * options.vectors);
    this.records = space.allocate(RECORD_BYTES * rows);
    this.cells = options.keepsCells ? space.allocate(rowBytes * rows) : 0;
  }

  /** Runs Forward for matrices of one table that keep no cells: two at a time, which is quicker. */
  static forwardAll(matrices: readonly PosteriorMatrix[]): void {
    PosteriorMatrix.#inPairs(matrices, (longer, shorter) => {
      longer.#startForward(0);
      shorter.#startForward(0);
      longer.#run(longer.#space.kernels.forward, 0, shorter);
      longer.#endForward(longer.#addDivisors(0, 0));
      shorter.#endForward(shorter.#addDivisors(0, 0));
    });
  }

  /** The same for Backward. Their scores must have been found finite, and none be loaded yet. */
  static backwardAll(matrices: readonly PosteriorMatrix[]): void {
    PosteriorMatrix.#inPairs(matrices, (longer, shorter) => {
      longer.#startBackward(0);
      shorter.#startBackward(0);
      longer.#run(longer.#space.kernels.backward, 0, shorter);
      longer.#posteriorBlock = shorter.#posteriorBlock = 0;
    });
  }

  /** An odd one, and those of several blocks, are left until they are used. */
  static #inPairs(
    matrices: readonly PosteriorMatrix[], work: (longer: PosteriorMatrix, shorter: PosteriorMatrix) => void,
  ): void {
    const sorted = matrices.filter(({ blocks }) => blocks.count === 1).sort((a, b) => b.blocks.rows - a.blocks.rows);
    for (let at = 1; at < sorted.length; at += 2) work(sorted[at - 1], sorted[at]);
  }

  /** The Forward score in nats. */
  get score(): number {
    return this.#score ?? this.#forwardOverAll();
  }

  /** Fills the records and cells with a block's posteriors. The score must be finite. */
  load(block: number): void {
    if (this.#posteriorBlock === block) return;
    if (this.#score === undefined) this.#forwardOverAll();
    let from = block;
    while (from < this.blocks.count - 1 && !this.#backwardStates[from]) from++;
    for (; from >= block; from--) {
      if (this.#forwardBlock !== from) this.#forward(from);
      this.#startBackward(from);
      this.#run(this.#space.kernels.backward, from);
      if (from > 0) this.#backwardStates[from - 1] ??= this.#copyOfState();
    }
    this.#posteriorBlock = block;
  }

  get #total(): number {
    return this.#options.flanks.endToJ > 0 ? TOTAL.anyNumber : TOTAL.oneDomain;
  }

  #forwardOverAll(): number {
    let divided = 0;
    for (let block = 0; block < this.blocks.count; block++) {
      this.#forward(block);
      if (block < this.blocks.count - 1) this.#forwardStates[block + 1] = this.#copyOfState();
      divided = this.#addDivisors(divided, block);
    }
    return this.#endForward(divided);
  }

  #forward(block: number): void {
    this.#startForward(block);
    this.#run(this.#space.kernels.forward, block);
  }

  #startForward(block: number): void {
    this.#setState(this.#forwardStates[block], ONE, 0);
    this.#forwardBlock = block;
  }

  /** HMMER 3 sums the divisors' logarithms in single precision, which shows in the printed scores of long hits. */
  #addDivisors(sum: number, block: number): number {
    const rounds = Number(this.#options.target.length <= LONGEST_HMMER_TARGET);
    return this.#space.kernels.addDivisors(sum, this.records, this.blocks.size(block), rounds);
  }

  #endForward(divided: number): number {
    this.#closing = this.#space.doubles[this.#state / 8 + C];
    return this.#score = Math.fround(divided + Math.log(this.#closing / ONE * this.#options.flanks.leave));
  }

  #startBackward(block: number): void {
    this.#setState(this.#backwardStates[block], 0, this.#total / this.#closing);
    this.#forwardBlock = -1;
  }

  /** `other` has one block, of no more rows. */
  #run(kernel: Kernel, block: number, other?: PosteriorMatrix): void {
    const { table, vectors } = this.#options;
    const residues = this.#span.start + this.blocks.top(block);
    const second = other ?? this;
    kernel(
      table, vectors, this.cells, this.#state, residues, this.blocks.size(block), this.records,
      second.#state, second.#span.start, other ? other.blocks.rows : 0, second.records,
    );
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
