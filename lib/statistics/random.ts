// HMMER 2's random numbers, draw for draw: L'Ecuyer's combined generator (1988) behind a Bays-Durham shuffle table.

const { floor, fround } = Math;
const FIRST_MODULUS = 2147483563;
const SECOND_MODULUS = 2147483399;
const SLOTS = 64;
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

export class Random {
  /** The slot of the shuffle table that the next draw takes. */
  slot: number;
  /** The states of the two generators. Typed storage spares an allocation at each step. */
  readonly #states = new Float64Array(2);
  readonly #table = new Float64Array(SLOTS);

  /** HMMER 2 keeps `slot` when it seeds again, so a run that reseeds passes on that of its last generator. */
  constructor(seed: number, slot = 0) {
    this.slot = slot;
    this.#states.set([FIRST_MODULUS, SECOND_MODULUS].map((modulus) => (Math.abs(seed) || 42) % modulus));
    for (let index = 0; index < SLOTS; index++) this.#table[index] = this.#step();
  }

  /** From 0 up to but excluding 1. */
  uniform(): number {
    const value = this.#table[this.slot];
    this.#table[this.slot] = this.#step();
    this.slot = value * SLOTS | 0;
    return value;
  }

  /** An index, with these probabilities. At least one must be above 0. */
  choose(probabilities: Float32Array): number {
    return this.#resolve(probabilities, this.uniform());
  }

  /** `choose` for many draws from one distribution: a guide table (Chen and Asau 1974) settles nearly all at once. */
  chooser(probabilities: Float32Array): () => number {
    const guide = Int8Array.from({ length: GUIDE_SIZE }, (_, cell) => {
      const index = search(probabilities, cell / GUIDE_SIZE);
      return index === search(probabilities, (cell + 1) / GUIDE_SIZE) ? index : UNDECIDED;
    });
    return () => {
      const value = this.uniform();
      const index = guide[value * GUIDE_SIZE | 0];
      return index === UNDECIDED ? this.#resolve(probabilities, value) : index;
    };
  }

  /** Probabilities that sum to less than 1 leave a remainder, which the possible indices share evenly. */
  #resolve(probabilities: Float32Array, value: number): number {
    let index = search(probabilities, fround(value));
    while (index === UNDECIDED || probabilities[index] === 0) index = floor(this.uniform() * probabilities.length);
    return index;
  }

  #step(): number {
    // Several times as fast as the remainder operator, and exact: no quotient is within rounding of a whole number.
    const states = this.#states;
    const first = 40014 * states[0];
    const second = 40692 * states[1];
    states[0] = first - floor(first * (1 / FIRST_MODULUS)) * FIRST_MODULUS;
    states[1] = second - floor(second * (1 / SECOND_MODULUS)) * SECOND_MODULUS;
    const difference = states[0] - states[1];
    // Wraps a negative difference without a branch, which would be mispredicted half the time.
    return (difference + (difference >> 31 & FIRST_MODULUS)) / FIRST_MODULUS;
  }
}
