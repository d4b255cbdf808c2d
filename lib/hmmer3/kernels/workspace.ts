// The kernels and the one memory that they share. Its first part holds a batch, and the rest is used as a stack.
import { type Residues, sequenceCount } from '../../sequences/batch.js';
import { nativeKernels } from '../../simd/native.js';
import { alignedHeapBase, alignToCacheLine, instantiate, reserve } from '../../simd/wasm.js';

/** Each takes addresses and sizes, as its source in assembly/ describes. */
type Kernel = (...numbers: number[]) => number;

/** These are in the add-on too, where they take the memory as their first argument. */
const WIDE_KERNELS = ['sweepStrip', 'viterbi', 'forward', 'backward', 'accuracy'] as const;
type WideName = typeof WIDE_KERNELS[number];
type Kernels = Record<
  WideName | 'toSlots' | 'listHighLanes' | 'msv' | 'biasLogOdds' | 'addUses' | 'meanOfUses' | 'accumulateOdds'
  | 'fillSamplingRows' | 'walk',
  Kernel
>;
type Addon = Record<`hmmer3_${WideName}`, (memory: Uint8Array, ...numbers: number[]) => number>;

/** Where a sequence, or a piece of one, lies in the memory as slots. */
export interface Span {
  start: number;
  length: number;
}

export class Workspace {
  readonly kernels: Kernels;
  /** The width of the integer kernels' vectors. */
  readonly vectorBytes: number;
  /** The addresses of the batch's slots and of its offsets. */
  residues = 0;
  offsets = 0;
  readonly #wasm = instantiate<Kernels & { heapBase(): number }>('hmmer3');
  #bytes = new Uint8Array(0);
  #top = alignedHeapBase(this.#wasm);
  #batchOffsets: Uint32Array = new Uint32Array(1);

  constructor() {
    const addon = nativeKernels<Partial<Addon>>();
    this.vectorBytes = addon?.hmmer3_viterbi ? addon.vectorBytes : 16;
    this.kernels = { ...this.#wasm };
    for (const name of WIDE_KERNELS) {
      const kernel = addon?.[`hmmer3_${name}`];
      if (kernel) this.kernels[name] = (...numbers) => kernel(this.#bytes, ...numbers);
    }
  }

  /** This and the other views hold until the next allocation. */
  get bytes(): Uint8Array {
    return this.#bytes;
  }

  floats(address: number, count: number): Float32Array {
    return new Float32Array(this.#bytes.buffer, address, count);
  }

  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.#bytes.buffer, address, count);
  }

  integers(address: number, count: number): Uint32Array {
    return new Uint32Array(this.#bytes.buffer, address, count);
  }

  /** Frees all else. */
  loadBatch({ residues, offsets }: Residues): void {
    this.#top = alignedHeapBase(this.#wasm);
    this.residues = this.place(residues);
    this.kernels.toSlots(this.residues, this.residues + residues.length);
    this.offsets = this.place(this.#batchOffsets = offsets);
  }

  get sequenceCount(): number {
    return sequenceCount({ offsets: this.#batchOffsets });
  }

  spanAt(position: number): Span {
    const offsets = this.#batchOffsets;
    return { start: this.residues + offsets[position], length: offsets[position + 1] - offsets[position] };
  }

  slotsOf({ start, length }: Span): Uint8Array {
    return this.#bytes.subarray(start, start + length);
  }

  /** Gives the address of bytes that start on a cache line, and may hold anything. */
  allocate(bytes: number): number {
    const address = this.#top;
    this.#top = alignToCacheLine(address + bytes);
    if (this.#top > this.#bytes.length) {
      reserve(this.#wasm.memory, this.#top);
      this.#bytes = new Uint8Array(this.#wasm.memory.buffer);
    }
    return address;
  }

  allocateZeros(bytes: number): number {
    const address = this.allocate(bytes);
    this.#bytes.fill(0, address, address + bytes);
    return address;
  }

  /** Allocates a copy. */
  place({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    this.#bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  /** Frees what `work` allocates. */
  scoped<T>(work: () => T): T {
    const top = this.#top;
    const result = work();
    this.#top = top;
    return result;
  }
}

let kept: { space: Workspace; addon: unknown } | undefined;

/** Lends the thread's workspace, with the batch loaded. */
export function withBatch<T>(batch: Residues, work: (space: Workspace) => T): T {
  const addon = nativeKernels();
  if (kept === undefined || kept.addon !== addon) kept = { space: new Workspace(), addon };
  const { space } = kept;
  space.loadBatch(batch);
  return work(space);
}
