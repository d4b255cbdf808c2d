// Loads the optional add-on, whose kernels use the 256 or 512 bits that WebAssembly cannot, and holds the choice of
// kernels for this thread. Every choice gives the same results.
import { createRequire } from 'node:module';
import { HmmstreamError } from '../base/errors.js';

/** Slowest first, at the places of native/kernel.h's levels. */
const PATHS = ['wasm', 'avx2', 'avx512'] as const;
export type KernelPath = typeof PATHS[number];

interface Addon {
  /** As far as the processor goes. */
  levels: object[];
  isIntel: boolean;
  bytesToCacheLine(array: Uint8Array): number;
}

/** The add-on's kernels, by their names in C. Those of a `.avx512.c` file may be absent. */
export type NativeKernels<Kernels> = Kernels & { vectorBytes: 32 | 64 };

const SYNONYMS: Partial<Record<string, KernelPath>> = { avx512bw: 'avx512' };
const CACHE_LINE = 64;
const NO_ADDON: Addon = { levels: [{}], isIntel: false, bytesToCacheLine: () => 0 };

let loaded: Addon | undefined;
let chosen: { path: KernelPath; kernels?: object } | undefined;

function addon(): Addon {
  try {
    return loaded ??= createRequire(import.meta.url)('./kernels-linux-x64.node') as Addon;
  } catch {
    return loaded = NO_ADDON;
  }
}

/** The paths that this machine can run, slowest first. */
export const availablePaths = (): KernelPath[] => PATHS.slice(0, addon().levels.length);

function resolve(wanted: string | undefined): KernelPath {
  if (wanted === 'wasm') return wanted;
  const available = availablePaths();
  if (!wanted) return available[available.length - 1];
  const path = available.find((name) => name === (SYNONYMS[wanted] ?? wanted));
  if (path) return path;
  const lack = addon() === NO_ADDON ? 'the add-on for it is missing or cannot be loaded' : 'this processor lacks it';
  const reason = PATHS.some((name) => name === (SYNONYMS[wanted] ?? wanted)) ? lack : 'there are no such kernels';
  throw new HmmstreamError('usage', `HMMSTREAM_SIMD is ${wanted}, but ${reason}; choose from ${available.join(', ')}`);
}

/** Chooses this thread's kernels: by default the fastest. A table is made for the kernels in use at the time. */
export function chooseKernels(wanted?: string): KernelPath {
  const path = resolve(wanted);
  if (path === chosen?.path) return path;
  if (path === 'wasm') return (chosen = { path }).path;
  const kernels = { ...addon().levels[PATHS.indexOf(path)], vectorBytes: path === 'avx2' ? 32 : 64 };
  return (chosen = { path, kernels }).path;
}

/** Undefined when WebAssembly is in use. It is the same object for as long as the choice stands. */
export function nativeKernels<Kernels>(): NativeKernels<Kernels> | undefined {
  if (!chosen) chooseKernels();
  return chosen?.kernels as NativeKernels<Kernels> | undefined;
}

/** Whether the add-on is in use on one of Intel's processors, where a kernel may have a quicker way. */
export const isIntel = (): boolean => nativeKernels() !== undefined && addon().isIntel;

/** The width of the vectors in use. */
export const vectorBytes = (): number => nativeKernels()?.vectorBytes ?? 16;

/** Zeros that start on a cache line, so that none of the add-on's vectors straddles two. Mind their `byteOffset`. */
export function alignedBytes(length: number): Uint8Array<ArrayBuffer> {
  if (!nativeKernels()) return new Uint8Array(length);
  const buffer = new ArrayBuffer(length + CACHE_LINE);
  return new Uint8Array(buffer, addon().bytesToCacheLine(new Uint8Array(buffer)), length);
}
