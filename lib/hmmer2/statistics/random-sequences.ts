// The random sequences on which models are calibrated.
import { checkNumber } from '../../base/options.js';
import { ALPHABETS, type AlphabetName } from '../../sequences/alphabet.js';
import { BATCH_RESIDUES, type Residues } from '../../sequences/batch.js';
import { standardNormal } from '../../statistics/normal.js';
import { clockSeed, Random, SEED_RANGE, type SymbolDistribution, symbolDistribution } from '../../statistics/random.js';
import { STANDARD_NULL_MODELS } from '../model/background.js';

export interface SampleOptions {
  /** Random sequences for each model. Default: 5000. */
  count?: number;
  /** Their lengths are normal, with this mean (default: 325) and standard deviation (default: 200). */
  meanLength?: number;
  lengthDeviation?: number;
  /** One length for them all instead. */
  fixedLength?: number;
  /** A 32-bit integer. By default, the time in seconds. */
  seed?: number;
}

export const SAMPLE_DEFAULTS = { count: 5000, meanLength: 325, lengthDeviation: 200 };
export const LONGEST_SAMPLE = 10_000_000;

const CACHE_BYTES = 64 * 2 ** 20;

const backgrounds: Partial<Record<AlphabetName, SymbolDistribution>> = {};

/**
 * HMMER 2 seeds again for each model, and all that survives is which of 64 slots the generator takes first.
 * So a library of any size meets few distinct samples, and each is drawn once.
 */
export class RandomSequences {
  readonly #count: number;
  readonly #seed: number;
  readonly #drawLength: (random: Random) => number;
  /** By alphabet and first slot. The batches are left out once the cache is full. */
  readonly #samples = new Map<string, { nextSlot: number; batches?: Residues[] }>();
  #cachedBytes = 0;
  #slot = 0;
  #scratch?: Uint8Array;

  constructor(options: SampleOptions) {
    const {
      count = SAMPLE_DEFAULTS.count, meanLength = SAMPLE_DEFAULTS.meanLength,
      lengthDeviation = SAMPLE_DEFAULTS.lengthDeviation, fixedLength, seed = clockSeed(),
    } = options;
    checkNumber('count', count, { min: 1, whole: true });
    checkNumber('meanLength', meanLength, { min: 1, max: LONGEST_SAMPLE });
    checkNumber('lengthDeviation', lengthDeviation, { min: 0, max: LONGEST_SAMPLE });
    checkNumber('fixedLength', fixedLength, { min: 1, max: LONGEST_SAMPLE, whole: true });
    checkNumber('seed', seed, { ...SEED_RANGE, whole: true });
    this.#count = count;
    this.#seed = seed;
    const [mean, deviation] = [meanLength, lengthDeviation].map(Math.fround);
    this.#drawLength = (random) => {
      let length = fixedLength ?? 0;
      while (length < 1) length = Math.trunc(mean + deviation * standardNormal(random));
      return length;
    };
  }

  /** Makes the next sample the same as the first. */
  restart(): void {
    this.#slot = 0;
  }

  /** The next model's sample. Read it to its end before asking for another, and leave its batches unchanged. */
  * next(alphabet: AlphabetName): Generator<Residues> {
    const key = this.#key(alphabet);
    let sample = this.#samples.get(key);
    if (sample?.batches) {
      yield* sample.batches;
    } else {
      const random = new Random(this.#seed, this.#slot);
      const batches: Residues[] = [];
      for (const batch of this.#draw(alphabet, random)) {
        this.#cachedBytes += batch.residues.buffer.byteLength + batch.offsets.byteLength;
        if (this.#cachedBytes <= CACHE_BYTES) batches.push(batch);
        yield batch;
      }
      sample = { nextSlot: random.slot, batches: this.#cachedBytes <= CACHE_BYTES ? batches : undefined };
      this.#samples.set(key, sample);
    }
    this.#slot = sample.nextSlot;
  }

  /** Passes over the next model's sample. */
  skip(alphabet: AlphabetName): void {
    const known = this.#samples.get(this.#key(alphabet));
    if (known) this.#slot = known.nextSlot;
    else for (const batches = this.next(alphabet); !batches.next().done;);
  }

  #key(alphabet: AlphabetName): string {
    return `${alphabet} ${this.#slot}`;
  }

  * #draw(alphabet: AlphabetName, random: Random): Generator<Residues> {
    const background = backgrounds[alphabet] ??= symbolDistribution(
      Float32Array.from(STANDARD_NULL_MODELS[alphabet].frequencies), Buffer.from(ALPHABETS[alphabet].symbols),
    );
    const usual = this.#scratch ??= new Uint8Array(BATCH_RESIDUES);
    let left = this.#count;
    for (let length = this.#drawLength(random); left > 0;) {
      const residues = length > usual.length ? new Uint8Array(length) : usual;
      const offsets = [0];
      let used = 0;
      while (left > 0 && used + length <= residues.length) {
        random.fill(residues.subarray(used, used += length), background);
        offsets.push(used);
        if (--left > 0) length = this.#drawLength(random);
      }
      // Shared memory lets every worker read a batch without a copy. It is slow to write, except in one piece.
      const shared = new Uint8Array(new SharedArrayBuffer(used));
      shared.set(residues.subarray(0, used));
      yield { residues: shared, offsets: Uint32Array.from(offsets) };
    }
  }
}
