// Runs the add-on's filter kernels, giving each sequence the layout that suits it. Both layouts give the same results.
import type { Residues } from '../../sequences/batch.js';
import { alignedBytes } from '../../simd/native.js';
import { type FilterTable, type KernelName, parametersOf } from './table.js';

/** As native/filter.h describes them. `rows` is the kernel's to write on. Only those that run across give reaches. */
type NativeFilter = (
  table: Uint8Array, residues: Uint8Array, spans: Uint32Array, results: Float64Array,
  rows: Uint8Array, reaches: Uint32Array, margin: number,
) => number;
export type NativeFilterKernels = Partial<Record<KernelName | `${KernelName}Across`, NativeFilter>>;

/** For each unit of a table's first parameter, the length of its row: enough for four rows of two vectors. */
const ROW_BYTES = 4 * 2 * 64;

/** The spans of the sequences: first those that go across the lanes, then the rest. */
interface Plan {
  batch: Residues;
  positions: readonly number[];
  lanes: number;
  spans: Uint32Array;
  acrossCount: number;
  /** For each of the positions, the place of its span. */
  places: Uint32Array;
}

/**
 * The longest sequence that should have a lane to itself: one longer than a lane's share of the residues would keep
 * the other lanes waiting. If that leaves the lanes half empty, none should.
 */
function longestForLane({ offsets }: Residues, positions: readonly number[], lanes: number): number {
  if (positions.length < lanes || lanes === 0) return -1;
  let total = 0;
  for (const position of positions) total += offsets[position + 1] - offsets[position];
  const longest = total / lanes;
  let filled = 0;
  for (const position of positions) {
    const length = offsets[position + 1] - offsets[position];
    if (length <= longest) filled += length;
  }
  return filled >= total / 2 ? longest : -1;
}

function plan(batch: Residues, positions: readonly number[], lanes: number): Plan {
  const { offsets } = batch;
  const longest = longestForLane(batch, positions, lanes);
  const spans = new Uint32Array(2 * positions.length);
  const places = new Uint32Array(positions.length);
  let front = 0;
  for (let index = 0, back = positions.length; index < positions.length; index++) {
    const start = offsets[positions[index]], end = offsets[positions[index] + 1];
    const at = end - start <= longest ? front++ : --back;
    spans[2 * at] = start;
    spans[2 * at + 1] = end;
    places[index] = at;
  }
  return { batch, positions, lanes, spans, acrossCount: front, places };
}

export class NativeFilters {
  /** The models of a library share one. */
  #plan?: Plan;
  #rows = new Uint8Array();
  /** In the order of the spans. */
  #results = new Float64Array();
  #reaches = new Uint32Array();
  /** In the order of the positions. */
  #ordered = this.#results;

  run(native: NativeFilterKernels, table: FilterTable, batch: Residues, positions: readonly number[]): Float64Array {
    const { kernel, across } = table;
    const lanes = across?.lanes ?? 0;
    const known = this.#plan;
    const isKnown = known?.batch === batch && known.positions === positions && known.lanes === lanes;
    const { spans, acrossCount, places } = this.#plan = isKnown ? known : plan(batch, positions, lanes);
    const count = positions.length;
    if (this.#results.length < count) {
      this.#results = new Float64Array(2 * count);
      this.#reaches = new Uint32Array(2 * count);
      this.#ordered = new Float64Array(2 * count);
    }
    const [results, ordered] = [this.#results, this.#ordered];
    const run = (filter: NativeFilter | undefined, bytes: Uint8Array, from: number, to: number): void => {
      const [share, rows] = [spans.subarray(2 * from, 2 * to), this.#rowsFor(bytes)];
      filter?.(bytes, batch.residues, share, results.subarray(from), rows, this.#reaches, across?.margin ?? 0);
    };
    if (across && acrossCount > 0) run(native[`${kernel}Across`], across.bytes, 0, acrossCount);
    if (acrossCount < count) run(native[kernel], table.bytes, acrossCount, count);
    for (let index = 0; index < count; index++) ordered[index] = results[places[index]];
    return ordered.subarray(0, count);
  }

  /** For one of the last run's positions, by its index among them: its result and its reach, if it has one. */
  reachOf(index: number): { result: number; reach: number } | undefined {
    const { places, acrossCount } = this.#plan as Plan;
    const place = places[index];
    return place < acrossCount ? { result: this.#results[place], reach: this.#reaches[place] } : undefined;
  }

  #rowsFor(table: Uint8Array): Uint8Array {
    const bytes = parametersOf(table)[0] * ROW_BYTES;
    return this.#rows.length < bytes ? this.#rows = alignedBytes(bytes) : this.#rows;
  }
}
