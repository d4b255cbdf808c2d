// The memory of a kernel that sweeps many sequences in one call: their residues, a list of spans, and a table.
import { sequenceCount, type SequenceBatch } from '../sequences/batch.js';
import { alignedHeapBase, alignToCacheLine, reserve } from './wasm.js';

export type Residues = Pick<SequenceBatch, 'residues' | 'offsets'>;

export class BatchMemory {
  readonly #memory: WebAssembly.Memory;
  readonly #residues: number;
  #offsets: Uint32Array = new Uint32Array(1);
  #spans = 0;
  #table = 0;

  constructor(module: { memory: WebAssembly.Memory; heapBase(): number }) {
    this.#memory = module.memory;
    this.#residues = alignedHeapBase(module);
  }

  loadBatch(batch: Residues): void {
    this.#offsets = batch.offsets;
    this.#spans = alignToCacheLine(this.#residues + batch.residues.length);
    this.#table = alignToCacheLine(this.#spans + 8 * sequenceCount(batch));
    reserve(this.#memory, this.#table);
    new Uint8Array(this.#memory.buffer).set(batch.residues, this.#residues);
  }

  /** Copies a table in after the batch, with `spare` bytes behind it, and returns its address. */
  loadTable(table: Uint8Array, spare = 0): number {
    reserve(this.#memory, this.#table + table.length + spare);
    new Uint8Array(this.#memory.buffer).set(table, this.#table);
    return this.#table;
  }

  /**
   * Calls a kernel with the start and end address of each chosen sequence. The kernel replaces each pair by
   * its result; the returned view of them holds until the next call.
   */
  sweep(indexes: readonly number[], kernel: (spans: number, count: number) => void): Int32Array {
    const spans = new Int32Array(this.#memory.buffer, this.#spans, 2 * indexes.length);
    for (let at = 0; at < indexes.length; at++) {
      spans[2 * at] = this.#residues + this.#offsets[indexes[at]];
      spans[2 * at + 1] = this.#residues + this.#offsets[indexes[at] + 1];
    }
    kernel(this.#spans, indexes.length);
    return spans;
  }

  lengthOf(index: number): number {
    return this.#offsets[index + 1] - this.#offsets[index];
  }
}
