// The posteriors of one local domain, by way of logarithms and in bounded memory: the driver of
// assembly/log-space.entry.ts. It is slow, but loses no path, however far that falls behind.
import { MOVES } from '../../model/model.js';
import { alignedHeapBase, instantiate, reserve } from '../../simd/wasm.js';
import { Blocks } from '../kernels/blocks.js';
import { FLOAT_LANES } from '../kernels/forward-table.js';
import type { Posteriors } from '../kernels/optimal-accuracy.js';
import { Stripes, symbolIn } from '../kernels/striping.js';
import type { Span, Workspace } from '../kernels/workspace.js';
import type { Flanks } from '../scoring/length-model.js';
import type { Profile } from '../scoring/profile.js';

type Kernels = Record<'forward' | 'startBackward' | 'backward', (...numbers: number[]) => void>
  & { heapBase(): number };

/** The places in the kernels' rows, and in the records of a PosteriorMatrix. */
const N = 0, C = 1, FIRST_MATCH = 2, FIRST_INSERT = 3;
const IN_N = 2, IN_C = 3, RECORD_FLOATS = 4;
const BLOCK_BYTES = 32 * 2 ** 20;

let kernels: ReturnType<typeof instantiate<Kernels>> | undefined;

export interface LogMatrixOptions {
  profile: Profile;
  flanks: Flanks;
  /** Whether an insert state can emit a blank, such as `*`. */
  insertsBlanks: boolean;
  blockBytes?: number;
}

function createTable({ length, alphabet, match, entry, transitions }: Profile, insertsBlanks: boolean): Float32Array {
  const table = new Float32Array((1 + MOVES) * length + (1 + length) * alphabet.members.length);
  for (let node = 0; node < length; node++) {
    table[(1 + MOVES) * node] = entry[node];
    table.set(transitions.subarray(MOVES * node, MOVES * (node + 1)), (1 + MOVES) * node + 1);
  }
  alphabet.members.forEach((members, symbol) => {
    const row = (1 + MOVES) * length + (1 + length) * symbol;
    table[row] = members.length > 0 || insertsBlanks ? 0 : -Infinity;
    table.set(match.subarray(length * symbol, length * (symbol + 1)), row + 1);
  });
  return table;
}

/**
 * Stands in for a unihit PosteriorMatrix, until the thread makes another. It allocates in the workspace, and runs
 * Forward and Backward at once.
 */
export class LogMatrix implements Posteriors {
  /** The Forward score in nats. */
  readonly score: number = NaN;
  readonly blocks: Blocks;
  /** The addresses in the workspace of the loaded block's records and cells. */
  readonly records: number;
  readonly cells: number;
  readonly #space: Workspace;
  readonly #stripes: Stripes;
  readonly #kernels = kernels ??= instantiate<Kernels>('log-space');
  /** The arguments that Forward and Backward both start with, and the rest of the kernels' memory. */
  readonly #model: number[];
  readonly #state: Float32Array;
  readonly #kept: Float32Array;
  readonly #symbols: Uint8Array;
  /** The states from which each block is made. */
  readonly #forwardStates: Float32Array[] = [];
  readonly #backwardStates: Float32Array[] = [];
  /** The block whose posteriors are kept. */
  #block: number;

  constructor(space: Workspace, span: Span, { profile, flanks, insertsBlanks, blockBytes }: LogMatrixOptions) {
    const { length: nodes, alphabet } = profile;
    const { rows, count } = this.blocks = new Blocks(span.length, 8 * (1 + nodes), blockBytes ?? BLOCK_BYTES);
    this.#space = space;
    this.#stripes = new Stripes(nodes, FLOAT_LANES);
    this.records = space.allocateZeros(4 * RECORD_FLOATS * rows);
    this.cells = space.allocateZeros(8 * FLOAT_LANES * this.#stripes.vectors * rows);

    const numbers = createTable(profile, insertsBlanks);
    const [table, state, kept, symbols]
      = this.#allocate([numbers.length, 2 + 3 * nodes, 2 * (1 + nodes) * rows, Math.ceil(span.length / 4)]);
    [this.#state, this.#kept] = [state, kept];
    table.set(numbers);
    this.#symbols = new Uint8Array(symbols.buffer, symbols.byteOffset, span.length);
    space.digitalResidues(span).forEach((code, at) => this.#symbols[at] = symbolIn(code, alphabet));
    const [loop, leave] = [flanks.loop, flanks.leave].map((chance) => Math.fround(Math.log(chance)));
    this.#model = [table.byteOffset, nodes, loop, leave, state.byteOffset];

    state.fill(-Infinity)[N] = 0;
    for (let block = 0; block < count; block++) {
      this.#forwardStates[block] = state.slice();
      this.#run('forward', block);
    }
    this.score = Math.fround(state[C] + leave);
    this.#kernels.startBackward(table.byteOffset, nodes, leave, state.byteOffset);
    for (let block = count - 1; block >= 0; block--) {
      this.#backwardStates[block] = state.slice();
      this.#run('backward', block, block === count - 1 ? kept.byteOffset : 0);
    }
    this.#block = count - 1;
  }

  /** Fills the records and cells with a block's posteriors. The score must be finite. */
  load(block: number): void {
    if (this.#block !== block) {
      this.#state.set(this.#forwardStates[block]);
      this.#run('forward', block);
      this.#state.set(this.#backwardStates[block]);
      this.#run('backward', this.#block = block);
    }
    const { floats } = this.#space;
    const { length, vectors } = this.#stripes;
    for (let row = 0; row < this.blocks.size(block); row++) {
      const from = 2 * (1 + length) * row;
      const record = this.records / 4 + RECORD_FLOATS * row;
      const cells = this.cells / 4 + 2 * FLOAT_LANES * vectors * row;
      floats[record + IN_N] = this.#kept[from + N];
      floats[record + IN_C] = this.#kept[from + C];
      this.#stripes.put(floats, cells, 2 * FLOAT_LANES, this.#kept, from + FIRST_MATCH, 2);
      this.#stripes.put(floats, cells + FLOAT_LANES, 2 * FLOAT_LANES, this.#kept, from + FIRST_INSERT, 2);
    }
  }

  /** Arrays of these lengths in the kernels' memory. */
  #allocate(lengths: number[]): Float32Array[] {
    const { memory } = this.#kernels;
    let top = alignedHeapBase(this.#kernels);
    reserve(memory, lengths.reduce((end, length) => end + 4 * length, top));
    return lengths.map((length) => new Float32Array(memory.buffer, (top += 4 * length) - 4 * length, length));
  }

  #run(kernel: 'forward' | 'backward', block: number, kept = this.#kept.byteOffset): void {
    const symbols = this.#symbols.byteOffset + this.blocks.top(block);
    this.#kernels[kernel](...this.#model, symbols, this.blocks.size(block), kept, this.score);
  }
}
