// The kernels and the one memory that they share. Its first part holds a batch, and the rest is used as a stack.
import { type Residues, sequenceCount } from '../../sequences/batch.js';
import { nativeKernels } from '../../simd/native.js';
import { alignedHeapBase, alignToCacheLine, instantiate, reserve } from '../../simd/wasm.js';

/** Each takes addresses and sizes, as its source in assembly/ describes. */
type Kernel = (...numbers: number[]) => number;

/** These are in the add-on too, where they take the memory as their first argument. */
const WIDE_KERNELS = [
  'ssvStrip', 'viterbi', 'forward', 'backward', 'accuracy', 'listSeedDiagonals', 'nextViterbiSeed',
] as const;
type WideName = typeof WIDE_KERNELS[number];
type Kernels = Record<
  WideName | 'digitize' | 'listHighLanes' | 'msv' | 'biasLogOdds' | 'addDivisors' | 'scanRegions' | 'traceAccuracy'
  | 'addUses' | 'meanOfUses' | 'accumulateOdds' | 'scoreResidues' | 'scoreRatios' | 'sumScores' | 'sumScoresRounding'
  | 'fillSamplingRows' | 'walk' | 'clusterSegments' | 'numberPairs' | 'addPairGains',
  Kernel
>;
type Addon = Record<`hmmer3_${WideName}`, (memory: Uint8Array, ...numbers: number[]) => number>;

const GROWTH_BYTES = 8 * 2 ** 20;

/** Where a sequence, or a piece of one, lies in the memory as digital residues. */
export interface Span {
  start: number;
  length: number;
}

export class Workspace {
  readonly kernels: Kernels;
  /** The width of the integer kernels' vectors. */
  readonly vectorBytes: number;
  /** The addresses of the batch's digital residues and of its offsets. */
  residues = 0;
  offsets = 0;
  /** Views of the whole memory, which hold until the next allocation. */
  bytes: Buffer = Buffer.alloc(0);
  words: Uint32Array = new Uint32Array(0);
  floats: Float32Array = new Float32Array(0);
  doubles: Float64Array = new Float64Array(0);
  readonly #wasm = instantiate<Kernels & { heapBase(): number }>('hmmer3');
  #top = alignedHeapBase(this.#wasm);
  #batchOffsets: Uint32Array = new Uint32Array(1);

  constructor() {
    const addon = nativeKernels<Partial<Addon>>();
    this.vectorBytes = addon?.hmmer3_viterbi ? addon.vectorBytes : 16;
    this.kernels = { ...this.#wasm };
    for (const name of WIDE_KERNELS) {
      const kernel = addon?.[`hmmer3_${name}`];
      if (kernel) this.kernels[name] = (...numbers) => kernel(this.bytes, ...numbers);
    }
  }

  /** Frees all else. */
  loadBatch({ residues, offsets }: Residues): void {
    this.#top = alignedHeapBase(this.#wasm);
    this.residues = this.place(residues);
    this.kernels.digitize(this.residues, this.residues + residues.length);
    this.offsets = this.place(this.#batchOffsets = offsets);
  }

  get sequenceCount(): number {
    return sequenceCount({ offsets: this.#batchOffsets });
  }

  spanAt(position: number): Span {
    const offsets = this.#batchOffsets;
    return { start: this.residues + offsets[position], length: offsets[position + 1] - offsets[position] };
  }

  digitalResidues({ start, length }: Span): Uint8Array {
    return this.bytes.subarray(start, start + length);
  }

  /** Gives the address of bytes that start on a cache line, and may hold anything. */
  allocate(bytes: number): number {
    const address = this.#top;
    this.#top = alignToCacheLine(address + bytes);
    if (this.#top > this.bytes.length) {
      // Growing is slow, and pages cost nothing until they are touched.
      reserve(this.#wasm.memory, this.#top + GROWTH_BYTES);
      const { buffer } = this.#wasm.memory;
      this.bytes = Buffer.from(buffer);
      [this.words, this.floats] = [new Uint32Array(buffer), new Float32Array(buffer)];
      this.doubles = new Float64Array(buffer);
    }
    return address;
  }

  allocateZeros(bytes: number): number {
    const address = this.allocate(bytes);
    this.bytes.fill(0, address, address + bytes);
    return address;
  }

  /** Makes room for so many bytes after the top, which the next allocation will start at. */
  reserve(bytes: number): void {
    this.#top = this.allocate(bytes);
  }

  /** Allocates a copy. */
  place({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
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
