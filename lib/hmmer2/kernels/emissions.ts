// Runs assembly/emissions.entry.ts.
import type { Model } from '../../model/model.js';
import type { DomainPath } from '../../model/path.js';
import { alignedHeapBase, instantiate, reserve } from '../../simd/wasm.js';

interface Exports {
  heapBase(): number;
  addEmissions(totals: number, rowBytes: number, match: number, insert: number, states: number, end: number): void;
}

/** Models stay until they take this much, and then all make way. */
const RESIDENT_BYTES = 4 * 2 ** 20;
const MOST_ROW_BYTES = 128;

/** Its memory holds the totals, then the match and insert emissions of recent models, then a path's states. */
export class EmissionKernel {
  readonly #wasm = instantiate<Exports>('emissions');
  readonly #totals = alignedHeapBase(this.#wasm);
  #addresses = new WeakMap<Model, number>();
  #free = this.#totals + MOST_ROW_BYTES;
  #bytes = Buffer.alloc(0);
  #floats = new Float32Array();

  /** Adds to `totals`, which has a place for each standard symbol, the emissions of every emitting step. */
  add(model: Model, { states, modelFrom }: DomainPath, totals: Float32Array): void {
    const rowBytes = totals.byteLength;
    const match = (this.#addresses.get(model) ?? this.#load(model)) + (modelFrom - 2) * rowBytes;
    const end = this.#free + states.length;
    this.#reserve(end);
    this.#bytes.write(states, this.#free, 'latin1');
    this.#floats.set(totals, this.#totals / 4);
    this.#wasm.addEmissions(this.#totals, rowBytes, match, match + model.match.byteLength, this.#free, end);
    for (let symbol = 0; symbol < totals.length; symbol++) totals[symbol] = this.#floats[this.#totals / 4 + symbol];
  }

  #load(model: Model): number {
    if (this.#free > RESIDENT_BYTES) {
      this.#addresses = new WeakMap();
      this.#free = this.#totals + MOST_ROW_BYTES;
    }
    const address = this.#free;
    this.#reserve(this.#free += model.match.byteLength + model.insert.byteLength);
    this.#floats.set(model.match, address / 4);
    this.#floats.set(model.insert, address / 4 + model.match.length);
    this.#addresses.set(model, address);
    return address;
  }

  #reserve(bytes: number): void {
    if (bytes <= this.#bytes.length) return;
    reserve(this.#wasm.memory, 2 * bytes);
    this.#bytes = Buffer.from(this.#wasm.memory.buffer);
    this.#floats = new Float32Array(this.#wasm.memory.buffer);
  }
}
