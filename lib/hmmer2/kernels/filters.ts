// Runs the kernels of assembly/filters.entry.ts over a batch of sequences.
import type { Alphabet } from '../../sequences/alphabet.js';
import { type Residues, sequenceCount } from '../../sequences/batch.js';
import { alignedHeapBase, alignToCacheLine, instantiate, reserve } from '../../simd/wasm.js';

type KernelName = 'viterbiBounds' | 'bestDomains' | 'forwardBounds' | 'bestDiagonals';
type Exports = Record<KernelName, (table: number, spans: number, count: number) => void> & { heapBase(): number };

export interface FilterTable {
  kernel: KernelName;
  bytes: Uint8Array;
}

export interface BoundTable extends FilterTable {
  /** For a result of the kernel, a score in thousandths of a bit that the sequence's own cannot exceed. */
  toScore(result: number, sequenceLength: number): number;
}

/** A larger batch is one long sequence, which is all but sure to need the exact kernel. */
export const LARGEST_SWEPT_BATCH = 2 ** 22;

export const lengthAt = ({ offsets }: Residues, position: number): number => offsets[position + 1] - offsets[position];

const CODE_BYTES = 256;
export const TABLE_HEAD_BYTES = 320;

/** A table with its head, as assembly/spans.ts describes it, and `bodyBytes` of zeros. */
export function allocateTable({ codes }: Alphabet, parameters: number[], bodyBytes: number): Uint8Array {
  const bytes = new Uint8Array(TABLE_HEAD_BYTES + bodyBytes);
  bytes.set(codes);
  new Int32Array(bytes.buffer, CODE_BYTES, parameters.length).set(parameters);
  return bytes;
}

/** Its memory holds the batch's residues, then a span for each sequence, then the table in use. */
export class FilterKernels {
  readonly #wasm = instantiate<Exports>('filters');
  readonly #residues = alignedHeapBase(this.#wasm);
  #batch?: Residues;
  #spans = 0;
  #table = 0;

  /** The kernel's result for the sequences at these positions of the batch. The view holds until the next call. */
  sweep({ kernel, bytes }: FilterTable, batch: Residues, positions: readonly number[]): Float64Array {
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

  /** As `sweep`, with each result turned into its bound. */
  bounds(table: BoundTable, batch: Residues, positions: readonly number[]): Float64Array {
    const results = this.sweep(table, batch, positions);
    for (let at = 0; at < positions.length; at++) {
      results[at] = table.toScore(results[at], lengthAt(batch, positions[at]));
    }
    return results;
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
