// Exact Viterbi scores and paths in bounded memory.
//
// A matrix that fits the budget is stored whole. A larger one is cut into pieces, with a checkpoint row kept for
// each; the pieces that the path needs are computed again, last first, and cut the same way if still too large
// (Grice, Hughey and Speck 1997). Stretches between domains are skipped, since each row says where they start.
import type { DomainPath } from '../../model/path.js';
import { nativeKernels } from '../../simd/native.js';
import { alignedHeapBase, instantiate, reserve } from '../../simd/wasm.js';
import { createViterbiTable, type ViterbiTable } from './viterbi-table.js';
import { Traceback, walkBytes, type Walker } from './viterbi-traceback.js';

interface Exports extends Walker {
  heapBase(): number;
  startRow(nb: number, wide: boolean, row: number, bytes: number): void;
  advance(table: number, vectors: number, wide: boolean, start: number, end: number, row: number, step: number): number;
}

interface Native {
  viterbiRows(
    table: Uint8Array, vectors: number, residues: Uint8Array, memory: Uint8Array, row: number, step: number,
  ): number;
}

export interface ViterbiResult {
  /** In thousandths of a bit; −Infinity when no path exists. */
  score: number;
  /** Empty when no path exists or none was wanted. */
  domains: DomainPath[];
}

/** No path with a domain that ends after the first `reach` residues, which are not all, scores more than `beyond`. */
export interface Horizon {
  reach: number;
  beyond: number;
}

/** The rows kept at each level of checkpoints. Two levels serve a protein, three a chromosome. */
const MATRIX_BYTES = 4 * 2 ** 20;
const FEWEST_ROWS = 8;
const SHORTEST_PIECE = 64;
/** Residues are copied in this many at a time. */
const WINDOW = 4096;
/** Where a row has the score of state C. */
const C = 24;

/** The rows are in WebAssembly's memory, whichever kernel writes them. */
export class ViterbiKernel {
  readonly #wasm = instantiate<Exports>('viterbi');
  readonly #window = alignedHeapBase(this.#wasm);
  readonly #tableAddress = this.#window + WINDOW;
  readonly #matrixBytes: number;
  #table!: ViterbiTable;
  #bytes = Buffer.alloc(0);
  #residues: Uint8Array = this.#bytes;
  #overflowed = false;

  constructor(matrixBytes = MATRIX_BYTES) {
    this.#matrixBytes = matrixBytes;
  }

  score(table: ViterbiTable, residues: Uint8Array): number {
    const row = this.#start(table, residues);
    this.#advance(0, residues.length, row, 0);
    return this.#overflowed ? this.score(widen(table), residues) : this.#finalScore(row);
  }

  /** The score, and the path too if `wanted` accepts the score. A horizon changes neither, and mostly saves rows. */
  align(
    table: ViterbiTable, residues: Uint8Array, wanted: (score: number) => boolean = () => true, horizon?: Horizon,
  ): ViterbiResult {
    const head = horizon ? residues.subarray(0, horizon.reach) : residues;
    const first = this.#start(table, head);
    const last = this.#fill(0, head.length, first);
    if (this.#overflowed) return this.align(widen(table), residues, wanted);
    const score = this.#finalScore(last) + (horizon ? (residues.length - head.length) * table.profile.special.cc : 0);
    if (horizon && score < horizon.beyond) return this.align(table, residues, wanted);
    if (score === -Infinity || !wanted(score)) return { score, domains: [] };
    const traceback = new Traceback(this.#wasm, table, this.#tableAddress, head);
    this.#trace(traceback, 0, head.length, first);
    return { score, domains: traceback.domains.reverse() };
  }

  /** Loads the table and writes the first row, whose address it returns. */
  #start(table: ViterbiTable, residues: Uint8Array): number {
    const row = this.#tableAddress + table.bytes.length;
    this.#reserve(row + table.rowBytes);
    if (this.#table !== table) this.#bytes.set(table.bytes, this.#tableAddress);
    this.#table = table;
    this.#residues = residues;
    this.#overflowed = false;
    this.#wasm.startRow(table.profile.special.nb, table.wide, row, table.rowBytes);
    return row;
  }

  #finalScore(row: number): number {
    return this.#bytes.readDoubleLE(row + C) + this.#table.profile.special.ct;
  }

  #reserve(bytes: number): void {
    if (bytes <= this.#bytes.length) return;
    reserve(this.#wasm.memory, bytes);
    this.#bytes = Buffer.from(this.#wasm.memory.buffer);
  }

  #advance(from: number, to: number, row: number, step: number): void {
    const { bytes, vectors, vectorBytes, wide } = this.#table;
    if (vectorBytes > 16) {
      const { viterbiRows } = nativeKernels() as unknown as Native;
      this.#overflowed ||= !viterbiRows(bytes, vectors, this.#residues.subarray(from, to), this.#bytes, row, step);
      return;
    }
    for (let at = from; at < to && !this.#overflowed; at += WINDOW) {
      const piece = this.#residues.subarray(at, Math.min(at + WINDOW, to));
      this.#bytes.set(piece, this.#window);
      const end = this.#window + piece.length;
      const start = row + (at - from) * step;
      this.#overflowed = !this.#wasm.advance(this.#tableAddress, vectors, wide, this.#window, end, start, step);
    }
  }

  /** How many residues lie between the stored rows of a stretch. */
  #spacing(length: number): number {
    const rows = Math.max(Math.floor(this.#matrixBytes / this.#table.rowBytes), FEWEST_ROWS);
    return length <= rows ? 1 : Math.max(Math.ceil(length / rows), Math.min(SHORTEST_PIECE, rows));
  }

  /** Given the row of position `from` at `first`, stores the rows or checkpoints up to `to`; returns the last. */
  #fill(from: number, to: number, first: number): number {
    const { rowBytes } = this.#table;
    const spacing = this.#spacing(to - from);
    const last = first + Math.ceil((to - from) / spacing) * rowBytes;
    this.#reserve(last + rowBytes + (spacing === 1 ? walkBytes(this.#table, to - from) : 0));
    if (spacing === 1) {
      this.#advance(from, to, first, rowBytes);
      return last;
    }
    for (let at = from, row = first; at < to; at += spacing, row += rowBytes) {
      this.#bytes.copyWithin(row + rowBytes, row, row + rowBytes);
      this.#advance(at, Math.min(at + spacing, to), row + rowBytes, 0);
    }
    return last;
  }

  /** Walks back through a stretch that `#fill` has stored. Each piece overwrites the checkpoints after its own. */
  #trace(traceback: Traceback, from: number, to: number, first: number): void {
    const spacing = this.#spacing(to - from);
    if (spacing === 1) return traceback.walk(this.#bytes, first, from);
    while (traceback.position > from) {
      const end = traceback.position;
      const piece = Math.floor((end - 1 - from) / spacing);
      const checkpoint = first + piece * this.#table.rowBytes;
      this.#fill(from + piece * spacing, end, checkpoint);
      this.#trace(traceback, from + piece * spacing, end, checkpoint);
    }
  }
}

function widen(table: ViterbiTable): ViterbiTable {
  return createViterbiTable(table.profile, true);
}
