// Loads the WebAssembly modules that the build compiles from the `assembly/` folders.
import { readFileSync } from 'node:fs';
import { addressSpaceLimit, SMALL_MEMORIES_FLAG } from '../base/address-space.js';
import { asIoError, HmmstreamError } from '../base/errors.js';

export const PAGE_BYTES = 65_536;
const compiled = new Map<string, WebAssembly.Module>();

function readModule(name: string): Buffer<ArrayBuffer> {
  try {
    return readFileSync(new URL(`${name}.wasm`, import.meta.url));
  } catch (error) {
    // A CommonJS bundle has no import.meta.url.
    const { code, path } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT' && code !== 'ERR_INVALID_URL') throw asIoError(error, 'read', path);
    const reason = `${name}.wasm is not beside hmmstream's code; a bundler must leave hmmstream external`;
    throw new HmmstreamError('io', reason, {}, error);
  }
}

/** The smallest module that uses SIMD: it declares the type of a function that takes a vector. */
const SIMD_PROBE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 1, 0x7b, 0);

function compile(name: string): WebAssembly.Module {
  const bytes = readModule(name);
  try {
    return new WebAssembly.Module(bytes);
  } catch (error) {
    if (WebAssembly.validate(SIMD_PROBE)) throw error;
    const lack = 'the vector instructions that hmmstream needs (on x86-64, SSE4.1)';
    const advice = 'in a virtual machine, pass the host\'s processor through (QEMU: -cpu host)';
    throw new HmmstreamError('limit', `this processor lacks ${lack}; ${advice}`, {}, error);
  }
}

/** V8 says only that it is out of memory. Under `ulimit -v`, `cure` tells what to do about that. */
function allocate<T>(action: () => T, cure: string): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const limit = addressSpaceLimit();
    const why = limit < Infinity ? ` under ulimit -v ${limit / 1024}; raise that limit, or ${cure}` : '';
    throw new HmmstreamError('limit', `out of memory for WebAssembly${why}`, {}, error);
  }
}

/** A fresh instance, with its own memory, of `assembly/NAME.entry.ts`. */
export function instantiate<Exports>(name: string): Exports & { memory: WebAssembly.Memory } {
  const module = compiled.get(name) ?? compile(name);
  compiled.set(name, module);
  const cure = `start Node (20.15 or later) with ${SMALL_MEMORIES_FLAG}, which NODE_OPTIONS may hold`;
  return allocate(() => new WebAssembly.Instance(module), cure).exports as Exports & { memory: WebAssembly.Memory };
}

/** Grows `memory` to at least `bytes`. Growing detaches every view of it. */
export function reserve(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) allocate(() => memory.grow(Math.ceil(missing / PAGE_BYTES)), 'use fewer threads');
}

/** The first address that a module leaves to its caller, on a cache line. */
export function alignedHeapBase(module: { heapBase(): number }): number {
  return alignToCacheLine(module.heapBase());
}

export function alignToCacheLine(address: number): number {
  return Math.ceil(address / 64) * 64;
}
