// Runs a filter kernel over a batch of sequences: the add-on's if that is in use and has it, or else WebAssembly's.
import type { Residues } from '../../sequences/batch.js';
import { nativeKernels } from '../../simd/native.js';
import type { BoundTable, FilterTable } from './table.js';
import { type NativeFilterKernels, NativeFilters } from './native-filters.js';
import type { Horizon } from './viterbi.js';
import { WasmFilters } from './wasm-filters.js';

/** A larger batch is one long sequence, which is all but sure to need the exact kernel. */
export const LARGEST_FILTERED_BATCH = 2 ** 22;

export const lengthAt = ({ offsets }: Residues, position: number): number => offsets[position + 1] - offsets[position];

export class FilterKernels {
  #wasm?: WasmFilters;
  #native?: NativeFilters;

  /** The kernel's result for the sequences at these positions of the batch. The view holds until the next call. */
  run(table: FilterTable, batch: Residues, positions: readonly number[]): Float64Array {
    const native = nativeKernels<NativeFilterKernels>();
    return native?.[table.kernel]
      ? (this.#native ??= new NativeFilters()).run(native, table, batch, positions)
      : (this.#wasm ??= new WasmFilters()).run(table, batch, positions);
  }

  /** As `run`, with each result turned into its bound. */
  bounds(table: BoundTable, batch: Residues, positions: readonly number[]): Float64Array {
    const results = this.run(table, batch, positions);
    for (let at = 0; at < positions.length; at++) {
      results[at] = table.toScore(results[at], lengthAt(batch, positions[at]));
    }
    return results;
  }

  /** After `bounds`, for the sequence of this length at this index of its positions: its horizon, if that is known. */
  horizon(table: BoundTable, index: number, length: number): Horizon | undefined {
    const found = table.across && this.#native?.reachOf(index);
    if (!table.across || !found || found.reach >= length) return undefined;
    // With a finite bound, no path scores more than its last domain would alone.
    if (table.toScore(found.result, length) === Infinity) return undefined;
    return { reach: found.reach, beyond: table.toScore(found.result - table.across.margin, length) };
  }
}
