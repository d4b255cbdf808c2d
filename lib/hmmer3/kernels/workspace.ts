// The kernels and the one memory that they share. Its first part holds a batch, and the rest is used as a stack.
import { type Residues, sequenceCount } from '../../sequences/batch.js';
import { type Kernel, KernelMemory, type KernelModule } from '../../simd/kernel-memory.js';
import { nativeKernels } from '../../simd/native.js';
import { instantiate } from '../../simd/wasm.js';

/** These are in the add-on too, where they take the memory as their first argument. */
const WIDE_KERNELS = [
  'ssvStrip', 'msv', 'viterbiMayReach', 'viterbi', 'forward', 'backward', 'accuracy', 'addUses',
  'listSeedDiagonals', 'nextViterbiSeed',
] as const;
type WideName = typeof WIDE_KERNELS[number];
type Kernels = Record<
  WideName | 'digitize' | 'listHighLanes' | 'biasLogOdds' | 'addDivisors' | 'scanRegions' | 'traceAccuracy'
  | 'meanOfUses' | 'accumulateOdds' | 'scoreResidues' | 'scoreRatios' | 'sumScores' | 'sumScoresRounding'
  | 'fillSamplingRows' | 'startMemo' | 'walk' | 'walkPaths' | 'clusterSegments'
  | 'reverseCodes' | 'numberPairs' | 'addPairGains' | 'keepReaching' | 'nextSeedRow'
  | 'ssvOfRecord' | 'toOdds' | 'putForwardTable' | 'putGates' | 'putMeanOdds' | 'putSamplingTable',
  Kernel
>;
type Addon = Record<`hmmer3_${WideName}`, (memory: Uint8Array, ...numbers: number[]) => number>;

/** Where a sequence, or a piece of one, lies in the memory as digital residues. */
export interface Span {
  start: number;
  length: number;
}

export class Workspace extends KernelMemory {
  readonly kernels: Kernels;
  /** The width of the integer kernels' vectors. */
  readonly vectorBytes: number;
  /** The addresses of the batch's digital residues and of its offsets. */
  residues = 0;
  offsets = 0;
  #batchOffsets: Uint32Array = new Uint32Array(1);

  constructor() {
    const module = instantiate<Kernels & KernelModule>('hmmer3');
    super(module);
    const addon = nativeKernels<Partial<Addon>>();
    this.vectorBytes = addon?.hmmer3_viterbi ? addon.vectorBytes : 16;
    this.kernels = { ...module };
    for (const name of WIDE_KERNELS) {
      const kernel = addon?.[`hmmer3_${name}`];
      // Spelling the arguments out spares an array at each call. A kernel ignores those past its own.
      if (!kernel) continue;
      this.kernels[name] = (a, b, c, d, e, f, g, h, i, j, k) => kernel(this.bytes, a, b, c, d, e, f, g, h, i, j, k);
    }
  }

  /** Frees all else. */
  loadBatch({ residues, offsets }: Residues): void {
    this.freeAll();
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
