// The driver of assembly/hmmer3-scores.entry.ts, whose own memory lets tables be made at any time.
import { type Kernel, KernelMemory, type KernelModule } from '../../simd/kernel-memory.js';
import { instantiate } from '../../simd/wasm.js';

type Kernels = Record<
  'logRatios' | 'occupancies' | 'toEntries' | 'addWeighted' | 'divide' | 'toWords' | 'toOdds' | 'toCosts'
  | 'unstripeBytes' | 'putSsvLane' | 'putMsvTable' | 'chargeForInserts' | 'putViterbiTable' | 'putViterbiBound',
  Kernel
>;

export class Scratch extends KernelMemory {
  readonly kernels: Kernels;

  constructor() {
    const module = instantiate<Kernels & KernelModule>('hmmer3-scores');
    super(module);
    this.kernels = module;
  }

  /** Allocates each score times the scale, rounded half away from zero and held to 16 bits. */
  placeWords(scores: Float32Array, scale: number): number {
    const address = this.place(scores);
    this.kernels.toWords(address, scores.byteLength, scale);
    return address;
  }
}

let kept: Scratch | undefined;

/** Lends the thread's memory for making tables. */
export function withScratch<T>(work: (scratch: Scratch) => T): T {
  const scratch = kept ??= new Scratch();
  return scratch.scoped(() => work(scratch));
}

export function toOdds(scores: Float32Array): Float32Array {
  return withScratch((scratch) => {
    const address = scratch.place(scores);
    scratch.kernels.toOdds(address, scores.byteLength);
    return new Float32Array(scratch.copy(address, scores.byteLength));
  });
}
