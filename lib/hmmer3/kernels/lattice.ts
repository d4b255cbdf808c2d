// Forward and Backward over a piece of a target, in bounded memory: the driver of assembly/forward.ts and backward.ts.
import type { Flanks, LengthModel } from '../scoring/length-model.js';
import { Blocks } from './blocks.js';
import { FLOAT_LANES } from './forward-table.js';
import type { Span, Workspace } from './workspace.js';

/** The places in a row's record, once Backward has run. */
export const BEGINS = 0, ENDS = 1, IN_N = 2, IN_J_OR_C = 3, RECORD = 4;

const CLOSING = 2;
const STATE_HEAD_BYTES = 128;
const RESCALE_ABOVE = 1e4;
/** What Forward times Backward sums to, as the kernel expects. */
const TOTAL = 2 ** -20;
/** A match and an insert vector. */
export const CELL_BYTES = 2 * 4 * FLOAT_LANES;

export interface LatticeOptions {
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
export class Lattice {
  /** The Forward score in nats. */
  readonly score: number;
  readonly blocks: Blocks;
  /** The addresses of the loaded block's records and cells. */
  readonly records: number;
  readonly cells: number;
  readonly #space: Workspace;
  readonly #span: Span;
  readonly #options: LatticeOptions;
  readonly #state: number;
  readonly #stateBytes: number;
  /** The states from which each block is made. Those of the two ends need no copy. */
  readonly #forwardStates: Uint8Array[] = [];
  readonly #backwardStates: Uint8Array[] = [];
  readonly #closing: number;
  #forwardBlock = -1;
  #posteriorBlock = -1;

  constructor(space: Workspace, span: Span, options: LatticeOptions) {
    this.#space = space;
    this.#span = span;
    this.#options = options;
    const rowBytes = options.keepsCells ? CELL_BYTES * options.vectors : 0;
    const { rows, count } = this.blocks = new Blocks(span.length, 4 * RECORD + rowBytes, options.blockBytes);
    this.#state = space.allocate(this.#stateBytes = STATE_HEAD_BYTES + CELL_BYTES * options.vectors);
    this.records = space.allocate(4 * RECORD * rows);
    this.cells = options.keepsCells ? space.allocate(rowBytes * rows) : 0;

    // HMMER 3 sums the divisors' logarithms in single precision, which shows in the printed scores of long hits.
    const { round } = options.target;
    let divided = 0;
    for (let block = 0; block < count; block++) {
      this.#forward(block);
      if (block < count - 1) this.#forwardStates[block + 1] = this.#copyOfState();
      const records = this.recordsOf(block);
      for (let at = RECORD - 1; at < records.length; at += RECORD) {
        if (records[at] > RESCALE_ABOVE) divided = round(divided + Math.log(records[at]));
      }
    }
    this.#closing = space.doubles(this.#state, CLOSING + 1)[CLOSING];
    this.score = Math.fround(divided + Math.log(this.#closing * options.flanks.leave));
  }

  /** A view of the records, while that block is the one loaded. */
  recordsOf(block: number): Float32Array {
    return this.#space.floats(this.records, RECORD * this.blocks.size(block));
  }

  /** Fills the records and cells with a block's posteriors. The score must be finite. */
  load(block: number): void {
    if (this.#posteriorBlock === block) return;
    let from = block;
    while (from < this.blocks.count - 1 && !this.#backwardStates[from]) from++;
    for (; from >= block; from--) {
      if (this.#forwardBlock !== from) this.#forward(from);
      this.#setState(this.#backwardStates[from], 0, TOTAL / this.#closing);
      this.#run('backward', from);
      this.#forwardBlock = -1;
      if (from > 0) this.#backwardStates[from - 1] ??= this.#copyOfState();
    }
    this.#posteriorBlock = block;
  }

  #forward(block: number): void {
    this.#setState(this.#forwardStates[block], 1, 0);
    this.#run('forward', this.#forwardBlock = block);
  }

  #run(kernel: 'forward' | 'backward', block: number): void {
    const { table, vectors } = this.#options;
    const [residues, count] = [this.#span.start + this.blocks.top(block), this.blocks.size(block)];
    this.#space.kernels[kernel](table, vectors, this.#state, residues, count, this.records, this.cells);
  }

  /** Restores a saved state, or else starts from these values of N and C. */
  #setState(saved: Uint8Array | undefined, opening: number, closing: number): void {
    const { bytes } = this.#space;
    if (saved) return bytes.set(saved, this.#state);
    const { loop, leave, endToC, endToJ } = this.#options.flanks;
    bytes.fill(0, this.#state, this.#state + this.#stateBytes);
    this.#space.doubles(this.#state, 7).set([opening, 0, closing, loop, leave, endToC, endToJ]);
  }

  #copyOfState(): Uint8Array {
    return this.#space.bytes.slice(this.#state, this.#state + this.#stateBytes);
  }
}
