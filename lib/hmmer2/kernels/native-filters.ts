// Runs the add-on's filter kernels, giving each sequence the layout that suits it. Both layouts give the same results.
import type { Residues } from '../../sequences/batch.js';
import { alignedBytes } from '../../simd/native.js';
import { type FilterTable, type KernelName, parametersOf } from './table.js';

/** As native/sweeps.h describes them. `rows` is the kernel's to write on. */
type Sweep = (table: Uint8Array, residues: Uint8Array, spans: Uint32Array, results: Float64Array, rows: Uint8Array) =>
number;
export type NativeSweeps = Partial<Record<KernelName | `${KernelName}Across`, Sweep>>;

/** For each unit of a table's first parameter, the length of its row: enough for four rows of two vectors. */
const ROW_BYTES = 4 * 2 * 64;

/** Some of the sequences to be swept: their spans, and their places among the results. */
interface Share {
  spans: Uint32Array;
  places: Uint32Array;
}

interface Plan {
  batch: Residues;
  positions: readonly number[];
  lanes: number;
  across: Share;
  along: Share;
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
  for (let place = 0, back = positions.length; place < positions.length; place++) {
    const start = offsets[positions[place]], end = offsets[positions[place] + 1];
    const at = end - start <= longest ? front++ : --back;
    spans[2 * at] = start;
    spans[2 * at + 1] = end;
    places[at] = place;
  }
  const share = (from: number, to: number): Share =>
    ({ spans: spans.subarray(2 * from, 2 * to), places: places.subarray(from, to) });
  return { batch, positions, lanes, across: share(0, front), along: share(front, positions.length) };
}

export class NativeFilters {
  /** The models of a library share one. */
  #plan?: Plan;
  #rows = new Uint8Array();
  #results = new Float64Array();
  #ordered = this.#results;

  sweep(sweeps: NativeSweeps, table: FilterTable, batch: Residues, positions: readonly number[]): Float64Array {
    const lanes = table.across?.lanes ?? 0;
    const known = this.#plan;
    const isKnown = known?.batch === batch && known.positions === positions && known.lanes === lanes;
    const { across, along } = this.#plan = isKnown ? known : plan(batch, positions, lanes);
    if (this.#results.length < positions.length) {
      this.#results = new Float64Array(2 * positions.length);
      this.#ordered = new Float64Array(2 * positions.length);
    }
    if (table.across && across.places.length > 0) {
      this.#run(sweeps[`${table.kernel}Across`] as Sweep, table.across.bytes, batch, across);
    }
    if (along.places.length > 0) this.#run(sweeps[table.kernel] as Sweep, table.bytes, batch, along);
    return this.#ordered.subarray(0, positions.length);
  }

  #run(sweep: Sweep, table: Uint8Array, { residues }: Residues, { spans, places }: Share): void {
    const rowBytes = parametersOf(table)[0] * ROW_BYTES;
    if (this.#rows.length < rowBytes) this.#rows = alignedBytes(rowBytes);
    const [results, ordered] = [this.#results, this.#ordered];
    sweep(table, residues, spans, results, this.#rows);
    for (let at = 0; at < places.length; at++) ordered[places[at]] = results[at];
  }
}
