// Codons to residues: the driver of assembly/translation.entry.ts.
import { type Kernel, KernelMemory, type KernelModule } from '../simd/kernel-memory.js';
import { instantiate } from '../simd/wasm.js';
import { BASE_SYMBOLS } from './genetic-codes.js';

type Kernels = Record<'translate' | 'keepRuns', Kernel> & KernelModule;

/** Bases are copied to the kernel this many codons at a time. */
const WINDOW_CODONS = 2 ** 14;
const SLACK = 32;

/** `count` codons from the base at `start`: forwards, or backwards with a `step` of −1. */
export interface Codons {
  bases: Uint8Array;
  start: number;
  step: 1 | -1;
  count: number;
  /** Each byte's nucleic symbol, and a `codonTable`. */
  codes: Uint8Array;
  table: Uint8Array;
}

export interface Runs {
  /** End to end. */
  residues: Uint8Array;
  /** For each run, the number of codons before it, and its length. */
  places: number[];
  lengths: number[];
}

class Translator extends KernelMemory {
  readonly #kernels: Kernels;
  readonly #codes = this.allocate(256);
  readonly #table = this.allocate(BASE_SYMBOLS ** 3);
  readonly #window = this.allocate(3 * WINDOW_CODONS);

  constructor(kernels = instantiate<Kernels>('translation')) {
    super(kernels);
    this.#kernels = kernels;
  }

  /** Allocates the residues. */
  translate({ bases, start, step, count, codes, table }: Codons): number {
    const protein = this.allocate(count + SLACK);
    this.bytes.set(codes, this.#codes);
    this.bytes.set(table, this.#table);
    for (let done = 0; done < count; done += WINDOW_CODONS) {
      const size = Math.min(WINDOW_CODONS, count - done);
      const before = step > 0 ? 0 : 3 * size - 1, lowest = start + 3 * step * done - before;
      this.put(bases.subarray(lowest, lowest + 3 * size), this.#window);
      const first = this.#window + before;
      this.#kernels.translate(first, step, size, this.#codes, BASE_SYMBOLS, this.#table, protein + done);
    }
    return protein;
  }

  runs(codons: Codons, shortest: number): Runs {
    const { count } = codons;
    const [protein, kept] = [this.translate(codons), this.allocate(count + SLACK)];
    const list = this.allocate(8 * Math.ceil((count + 1) / (shortest + 1)));
    const end = this.#kernels.keepRuns(protein, count, Math.min(shortest, count + 1), kept, list) >>> 0;
    const { words } = this;
    const places: number[] = [], lengths: number[] = [];
    let total = 0;
    for (let at = list / 4; at < end / 4; at += 2) {
      places.push(words[at]);
      lengths.push(words[at + 1]);
      total += words[at + 1];
    }
    return { residues: new Uint8Array(this.copy(kept, total)), places, lengths };
  }
}

let kept: Translator | undefined;

export function translateCodons(codons: Codons): Uint8Array {
  const translator = kept ??= new Translator();
  return translator.scoped(() => new Uint8Array(translator.copy(translator.translate(codons), codons.count)));
}

/** The runs of at least `shortest` codons between stops or the ends. */
export function runsBetweenStops(codons: Codons, shortest: number): Runs {
  const translator = kept ??= new Translator();
  return translator.scoped(() => translator.runs(codons, shortest));
}
