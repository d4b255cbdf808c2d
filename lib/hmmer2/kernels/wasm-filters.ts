// Runs the kernels of assembly/filters.entry.ts.
import { type Residues, sequenceCount } from '../../sequences/batch.js';
import { alignedHeapBase, alignToCacheLine, instantiate, reserve } from '../../simd/wasm.js';
import type { FilterTable, KernelName } from './table.js';

type Exports = Record<KernelName, (table: number, spans: number, count: number) => void> & { heapBase(): number };

/** Its memory holds the latest batch's residues, then a span for each sequence, then the table in use. */
export class WasmFilters {
  readonly #wasm = instantiate<Exports>('filters');
  readonly #residues = alignedHeapBase(this.#wasm);
  #batch?: Residues;
  #spans = 0;
  #table = 0;

  run({ kernel, bytes }: FilterTable, batch: Residues, positions: readonly number[]): Float64Array {
    if (batch !== this.#batch) this.#load(batch);
    this.#write(bytes, this.#table);
    const { buffer } = this.#wasm.memory;
    const spans = new Uint32Array(buffer, this.#spans, 2 * positions.length);
    for (let at = 0; at < positions.length; at++) {
      spans[2 * at] = this.#residues + batch.offsets[positions[at]];
      spans[2 * at + 1] = this.#residues + batch.offsets[positions[at] + 1];
    }
    this.#wasm[kernel](this.#table, this.#spans, positions.length);
    return new Float64Array(buffer, this.#spans, positions.length);
  }

  #load(batch: Residues): void {
    this.#batch = batch;
    this.#spans = alignToCacheLine(this.#residues + batch.residues.length);
    this.#table = alignToCacheLine(this.#spans + 8 * sequenceCount(batch));
    this.#write(batch.residues, this.#residues);
  }

  #write(bytes: Uint8Array, address: number): void {
    reserve(this.#wasm.memory, address + bytes.length);
    new Uint8Array(this.#wasm.memory.buffer).set(bytes, address);
  }
}
