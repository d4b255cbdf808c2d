// Runs assembly/emissions.entry.ts.
import type { Model } from '../../model/model.js';
import type { DomainPath } from '../../model/path.js';
import { alignedHeapBase, instantiate, reserve } from '../../simd/wasm.js';

interface Exports {
  heapBase(): number;
  addEmissions(totals: number, rowBytes: number, match: number, insert: number, states: number, end: number): void;
}

/** Its memory holds the totals, the match and the insert emissions of the path's nodes, then the path's states. */
export class EmissionKernel {
  readonly #wasm = instantiate<Exports>('emissions');
  readonly #totals = alignedHeapBase(this.#wasm);
  #bytes = Buffer.alloc(0);
  #floats = new Float32Array();

  /** Adds to `totals`, which has a place for each standard symbol, the emissions of every emitting step. */
  add(model: Model, { states, modelFrom, modelTo }: DomainPath, totals: Float32Array): void {
    const rowBytes = totals.byteLength;
    const [from, to] = [(modelFrom - 1) * totals.length, modelTo * totals.length];
    const match = this.#totals + rowBytes;
    const insert = match + 4 * (to - from);
    const letters = insert + 4 * (to - from);
    const end = letters + states.length;
    if (end > this.#bytes.length) {
      reserve(this.#wasm.memory, end);
      this.#bytes = Buffer.from(this.#wasm.memory.buffer);
      this.#floats = new Float32Array(this.#wasm.memory.buffer);
    }
    this.#floats.set(totals, this.#totals / 4);
    this.#floats.set(model.match.subarray(from, to), match / 4);
    this.#floats.set(model.insert.subarray(from, to), insert / 4);
    this.#bytes.write(states, letters, 'latin1');
    this.#wasm.addEmissions(this.#totals, rowBytes, match - rowBytes, insert - rowBytes, letters, end);
    totals.set(this.#floats.subarray(this.#totals / 4, match / 4));
  }
}
