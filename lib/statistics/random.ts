// HMMER 2's random numbers, draw for draw: L'Ecuyer's combined generator (1988) behind a Bays-Durham shuffle table.
import { instantiate } from '../simd/wasm.js';

const { floor, fround } = Math;
const FIRST_MODULUS = 2147483563;
const SECOND_MODULUS = 2147483399;
const SLOTS = 64;
/** The places in a generator's state, as in lib/statistics/assembly/random.entry.ts. */
const FIRST = 0, SECOND = 1, SLOT = 2, TABLE = 3;
const GUIDE_SIZE = 4096;
const UNDECIDED = -1;

export const SEED_RANGE = { min: -(2 ** 31), max: 2 ** 31 - 1 };

/** The seed that HMMER 2 uses when given none. */
export function clockSeed(): number {
  return floor(Date.now() / 1000) % 2 ** 31;
}

/** The first index at which the single-precision running sum exceeds `target`. */
function search(probabilities: Float32Array, target: number): number {
  let sum = 0;
  for (let index = 0; index < probabilities.length; index++) {
    sum = fround(sum + probabilities[index]);
    if (sum > target) return index;
  }
  return UNDECIDED;
}

export interface SymbolDistribution {
  probabilities: Float32Array;
  symbols: Uint8Array;
  /** For each equal part of the unit interval, the symbol that all of it stands for, or else 0 (Chen and Asau 1974). */
  guide: Uint8Array;
}

export function symbolDistribution(probabilities: Float32Array, symbols: Uint8Array): SymbolDistribution {
  const guide = new Uint8Array(GUIDE_SIZE).map((_, cell) => {
    const index = search(probabilities, cell / GUIDE_SIZE);
    return index !== UNDECIDED && index === search(probabilities, (cell + 1) / GUIDE_SIZE) ? symbols[index] : 0;
  });
  return { probabilities, symbols, guide };
}

/** Several times as fast as the remainder operator, and exact: no quotient is within rounding of a whole number. */
const remainder = (product: number, modulus: number): number => product - floor(product / modulus) * modulus;

/** Advances the two generators, and gives the next entry for the table. */
function step(state: Int32Array): number {
  state[FIRST] = remainder(40014 * state[FIRST], FIRST_MODULUS);
  state[SECOND] = remainder(40692 * state[SECOND], SECOND_MODULUS);
  const difference = state[FIRST] - state[SECOND];
  return difference < 0 ? difference + FIRST_MODULUS : difference;
}

interface Kernel extends Record<'STATE' | 'GUIDE' | 'OUTPUT' | 'OUTPUT_BYTES', { value: number }> {
  fill(at: number, end: number): number;
}

class SymbolKernel {
  readonly #wasm = instantiate<Kernel>('random');
  readonly fill = this.#wasm.fill;
  readonly state = new Int32Array(this.#wasm.memory.buffer, this.#wasm.STATE.value, TABLE + SLOTS);
  readonly guide = new Uint8Array(this.#wasm.memory.buffer, this.#wasm.GUIDE.value, GUIDE_SIZE);
  readonly output = new Uint8Array(this.#wasm.memory.buffer, this.#wasm.OUTPUT.value, this.#wasm.OUTPUT_BYTES.value);
}

/** Shared by every generator, each of which brings its own state. */
let symbolKernel: SymbolKernel | undefined;

export class Random {
  #state = new Int32Array(TABLE + SLOTS);

  /** HMMER 2 keeps `slot` when it seeds again, so a run that reseeds passes on that of its last generator. */
  constructor(seed: number, slot = 0) {
    const start = Math.abs(seed) || 42;
    this.#state.set([start % FIRST_MODULUS, start % SECOND_MODULUS, slot]);
    for (let entry = 0; entry < SLOTS; entry++) this.#state[TABLE + entry] = step(this.#state);
  }

  /** The slot of the shuffle table that the next draw takes. */
  get slot(): number {
    return this.#state[SLOT];
  }

  /** From 0 up to but excluding 1. */
  uniform(): number {
    const state = this.#state;
    const draw = state[TABLE + state[SLOT]] / FIRST_MODULUS;
    state[TABLE + state[SLOT]] = step(state);
    state[SLOT] = draw * SLOTS;
    return draw;
  }

  /** An index, with these probabilities. At least one must be above 0. */
  choose(probabilities: Float32Array): number {
    let index = search(probabilities, fround(this.uniform()));
    // Probabilities that sum to less than 1 leave a remainder, which the possible indices share evenly.
    while (index === UNDECIDED || probabilities[index] === 0) index = floor(this.uniform() * probabilities.length);
    return index;
  }

  /** Fills an array with the symbols that `choose` would pick. */
  fill(target: Uint8Array, { probabilities, symbols, guide }: SymbolDistribution): void {
    const kernel = symbolKernel ??= new SymbolKernel();
    const { output } = kernel;
    const own = this.#state;
    kernel.guide.set(guide);
    // During the fill the state lives in the kernel's memory, so that `choose` can take the draws that it leaves.
    (this.#state = kernel.state).set(own);
    for (let filled = 0; filled < target.length; filled += output.length) {
      const end = Math.min(output.length, target.length - filled);
      for (let at = kernel.fill(0, end); at < end; at = kernel.fill(at + 1, end)) {
        output[at] = symbols[this.choose(probabilities)];
      }
      target.set(output.subarray(0, end), filled);
    }
    (this.#state = own).set(kernel.state);
  }
}
