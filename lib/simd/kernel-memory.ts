// The memory of a WebAssembly module, used as a stack.
import { copyBytes } from '../base/bytes.js';
import { alignedHeapBase, alignToCacheLine, reserve } from './wasm.js';

const GROWTH_BYTES = 8 * 2 ** 20;

/** Takes addresses and sizes, as its source in an `assembly/` folder describes. */
export type Kernel = (...numbers: number[]) => number;

export interface KernelModule {
  memory: WebAssembly.Memory;
  heapBase(): number;
}

export class KernelMemory {
  /** Views of the whole memory, which hold until the next allocation. */
  bytes: Buffer = Buffer.alloc(0);
  words: Uint32Array = new Uint32Array(0);
  floats: Float32Array = new Float32Array(0);
  doubles: Float64Array = new Float64Array(0);
  readonly #module: KernelModule;
  #top: number;

  constructor(module: KernelModule) {
    this.#module = module;
    this.#top = alignedHeapBase(module);
  }

  /** Gives the address of bytes that start on a cache line, and may hold anything. */
  allocate(bytes: number): number {
    const address = this.#top;
    this.#top = alignToCacheLine(address + bytes);
    if (this.#top > this.bytes.length) this.#grow();
    return address;
  }

  allocateZeros(bytes: number): number {
    const address = this.allocate(bytes);
    this.words.fill(0, address / 4, Math.ceil((address + bytes) / 4));
    return address;
  }

  /** Makes room for so many bytes after the top, which the next allocation will start at. */
  reserve(bytes: number): void {
    this.#top = this.allocate(bytes);
  }

  /** Allocates a copy. */
  place(array: ArrayBufferView): number {
    const address = this.allocate(array.byteLength);
    this.put(array, address);
    return address;
  }

  put(array: ArrayBufferView, address: number): void {
    if (array.buffer instanceof SharedArrayBuffer) copyBytes(array, this.bytes, address);
    else this.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
  }

  /** A copy of some bytes, for an array of any type. */
  copy(address: number, bytes: number): ArrayBuffer {
    return this.#module.memory.buffer.slice(address, address + bytes);
  }

  /** Frees what `work` allocates. */
  scoped<T>(work: () => T): T {
    const top = this.#top;
    try {
      return work();
    } finally {
      this.#top = top;
    }
  }

  protected freeAll(): void {
    this.#top = alignedHeapBase(this.#module);
  }

  /** Growing is slow, and pages cost nothing until they are touched. */
  #grow(): void {
    reserve(this.#module.memory, this.#top + GROWTH_BYTES);
    const { buffer } = this.#module.memory;
    this.bytes = Buffer.from(buffer);
    this.words = new Uint32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}
