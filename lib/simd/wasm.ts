// Loads the WebAssembly modules that the build compiles from the `assembly/` folders.
import { readFileSync } from 'node:fs';

const PAGE_BYTES = 65_536;
const compiled = new Map<string, WebAssembly.Module>();

/** A fresh instance, with its own memory, of `assembly/NAME.entry.ts`. */
export function instantiate<Exports>(name: string): Exports & { memory: WebAssembly.Memory } {
  const module = compiled.get(name) ?? new WebAssembly.Module(readFileSync(new URL(`${name}.wasm`, import.meta.url)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module).exports as Exports & { memory: WebAssembly.Memory };
}

/** Grows `memory` to at least `bytes`. Growing detaches every view of it. */
export function reserve(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
}

/** The first address that a module leaves to its caller, on a cache line. */
export function alignedHeapBase(module: { heapBase(): number }): number {
  return alignToCacheLine(module.heapBase());
}

export function alignToCacheLine(address: number): number {
  return Math.ceil(address / 64) * 64;
}
