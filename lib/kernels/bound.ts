// Upper bounds on the Viterbi scores of a batch of sequences.
import { BatchMemory, type Residues } from './batch-memory.js';
import type { BoundTable } from './bound-table.js';
import { instantiate } from './wasm.js';

interface Exports {
  heapBase(): number;
  selectTable(table: number, vectors: number, firstEntry: number, wingEntry: number, local: boolean): void;
  boundSequences(spans: number, count: number): void;
}

export class BoundKernel {
  readonly #wasm = instantiate<Exports>('bound');
  readonly #memory = new BatchMemory(this.#wasm);

  loadBatch(batch: Residues): void {
    this.#memory.loadBatch(batch);
  }

  /** For each chosen sequence of the loaded batch, a score in thousandths of a bit that its own cannot exceed. */
  bounds(table: BoundTable, indexes: readonly number[]): Float64Array {
    const address = this.#memory.loadTable(new Uint8Array(table.words.buffer));
    this.#wasm.selectTable(address, table.vectors, table.firstEntry, table.wingEntry, table.local);
    const results = this.#memory.sweep(indexes, this.#wasm.boundSequences);
    const bounds = new Float64Array(indexes.length);
    for (let at = 0; at < indexes.length; at++) {
      bounds[at] = table.toScore(results[2 * at], this.#memory.lengthOf(indexes[at]));
    }
    return bounds;
  }
}
