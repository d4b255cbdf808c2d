// HMMER 2's random numbers, draw for draw: L'Ecuyer's combined generator (1988) behind a Bays-Durham shuffle table.

const { floor, fround } = Math;
const FIRST_MODULUS = 2147483563;
const SECOND_MODULUS = 2147483399;
const SLOTS = 64;
/** Draws are made this many at a time, in loops that keep their state in registers. */
const BUFFERED = 1024;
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

interface SymbolDistribution {
  probabilities: Float32Array;
  symbols: Uint8Array;
  /** For each equal part of the unit interval, the symbol that all of it stands for, if any (Chen and Asau 1974). */
  guide: Int16Array;
}

export function symbolDistribution(probabilities: Float32Array, symbols: Uint8Array): SymbolDistribution {
  const guide = Int16Array.from({ length: GUIDE_SIZE }, (_, cell) => {
    const index = search(probabilities, cell / GUIDE_SIZE);
    const isSettled = index !== UNDECIDED && index === search(probabilities, (cell + 1) / GUIDE_SIZE);
    return isSettled ? symbols[index] : UNDECIDED;
  });
  return { probabilities, symbols, guide };
}

/** Writes the symbol of `draws[at + offset]` to each `target[at]`, as far as the guide decides; returns how far. */
function lookUp(
  guide: Int16Array, draws: Float64Array, offset: number, target: Uint8Array, from: number, to: number,
): number {
  const shift = offset | 0, end = to | 0;
  let at = from | 0;
  for (; at < end; at++) {
    const symbol = guide[draws[at + shift] * GUIDE_SIZE | 0];
    if (symbol === UNDECIDED) break;
    target[at] = symbol;
  }
  return at;
}

/** Fills `target` from the two generators, whose states it advances. */
function step(states: Float64Array, target: Float64Array): void {
  let first = states[0];
  let second = states[1];
  for (let index = 0; index < target.length; index++) {
    // Several times as fast as the remainder operator, and exact: no quotient is within rounding of a whole number.
    first *= 40014;
    first -= floor(first * (1 / FIRST_MODULUS)) * FIRST_MODULUS;
    second *= 40692;
    second -= floor(second * (1 / SECOND_MODULUS)) * SECOND_MODULUS;
    // Wraps a negative difference without a branch, which would be mispredicted half the time.
    const difference = first - second;
    target[index] = (difference + (difference >> 31 & FIRST_MODULUS)) / FIRST_MODULUS;
  }
  states[0] = first;
  states[1] = second;
}

/**
 * Swaps each value for one from the table, which then chooses the next slot. `choices` holds the slot that each
 * entry of the table will choose, so that one draw does not wait for the arithmetic of the last.
 */
function shuffle(values: Float64Array, table: Float64Array, choices: Uint8Array, firstSlot: number): void {
  for (let index = 0, slot = firstSlot; index < BUFFERED; index++) {
    const next = choices[slot];
    const value = values[index];
    values[index] = table[slot];
    table[slot] = value;
    choices[slot] = value * SLOTS;
    slot = next;
  }
}

/** The steps of the two generators from one seed. They are the same whichever slot a generator starts with. */
export class Steps {
  readonly #states: Float64Array;
  readonly #keptBlocks: number;
  readonly #blocks: Float64Array[] = [];
  readonly table = new Float64Array(SLOTS);

  /** The first `kept` steps are computed once, however many generators read them. */
  constructor(seed: number, kept = 0) {
    this.#keptBlocks = Math.ceil(kept / BUFFERED);
    this.#states = Float64Array.of(FIRST_MODULUS, SECOND_MODULUS).map((modulus) => (Math.abs(seed) || 42) % modulus);
    step(this.#states, this.table);
  }

  /** Returns a function that writes the next block of steps each time it is called. */
  reader(): (target: Float64Array) => void {
    let block = 0;
    let states: Float64Array | undefined;
    return (target) => {
      if (block === this.#keptBlocks) return step(states ??= this.#states.slice(), target);
      if (block === this.#blocks.length) step(this.#states, this.#blocks[block] = new Float64Array(BUFFERED));
      target.set(this.#blocks[block++]);
    };
  }
}

export class Random {
  readonly #readSteps: (target: Float64Array) => void;
  readonly #table: Float64Array;
  readonly #choices: Uint8Array;
  readonly #draws = new Float64Array(BUFFERED);
  #used = BUFFERED;

  /** HMMER 2 keeps `slot` when it seeds again, so a run that reseeds passes on that of its last generator. */
  constructor(seed: number | Steps, slot = 0) {
    const steps = typeof seed === 'number' ? new Steps(seed) : seed;
    this.#readSteps = steps.reader();
    this.#table = steps.table.slice();
    this.#choices = Uint8Array.from(steps.table, (value) => value * SLOTS);
    this.#draws[BUFFERED - 1] = slot / SLOTS;
  }

  /** The slot of the shuffle table that the next draw takes. */
  get slot(): number {
    return this.#draws[this.#used - 1] * SLOTS | 0;
  }

  /** From 0 up to but excluding 1. */
  uniform(): number {
    if (this.#used === BUFFERED) this.#refill();
    return this.#draws[this.#used++];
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
    for (let at = 0; ; at++) {
      const start = at;
      at = lookUp(guide, this.#draws, this.#used - at, target, at, Math.min(at + BUFFERED - this.#used, target.length));
      this.#used += at - start;
      if (at === target.length) return;
      target[at] = symbols[this.choose(probabilities)];
    }
  }

  #refill(): void {
    const { slot } = this;
    this.#readSteps(this.#draws);
    shuffle(this.#draws, this.#table, this.#choices, slot);
    this.#used = 0;
  }
}
