// A model with the tables that the filters need, each made when first used.
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { createMsvTable, type MsvTable } from '../kernels/msv-filter.js';
import { createViterbiBound, type ViterbiBound } from '../kernels/viterbi-bound.js';
import { createViterbiTable, type ViterbiTable } from '../kernels/viterbi-filter.js';
import { type BiasModel, createBiasModel } from './bias.js';
import { type MsvScores, msvScores } from './integer-scores.js';
import { type Core, createProfile, createProfileIn, type Profile } from './profile.js';

/** The thread's latest profile, and the array that each one takes over from the one before. */
let latest: { owner: object; profile: Profile } | undefined;
let reused = new Float32Array(0);

function reuse(count: number): Float32Array {
  if (count > reused.length) reused = new Float32Array(count);
  return reused.subarray(0, count);
}

/** Of a model that is in memory, or that stays in its file until its probabilities are needed. */
export abstract class ModelTables {
  #msv?: MsvTable;
  #bias?: BiasModel;
  #bound?: ViterbiBound;
  #viterbi?: ViterbiTable;

  constructor(readonly alphabet: Hmmer3Alphabet, readonly length: number) {}

  protected abstract core(): Core;

  protected abstract composition(): Float32Array | undefined;

  get profile(): Profile {
    return createProfile(this.core());
  }

  /** The same, in arrays that hold only until another model's is borrowed. */
  borrowProfile(): Profile {
    if (latest?.owner !== this) latest = { owner: this, profile: createProfileIn(reuse, this.core()) };
    return latest.profile;
  }

  msvScores(): MsvScores {
    return msvScores(this.borrowProfile());
  }

  msv(vectorBytes: number): MsvTable {
    if (this.#msv?.lanes !== vectorBytes) this.#msv = createMsvTable(this.msvScores(), this.alphabet, vectorBytes);
    return this.#msv;
  }

  get bias(): BiasModel {
    return this.#bias ??= createBiasModel(this.alphabet, this.composition(), this.length);
  }

  viterbiBound(vectorBytes: number): ViterbiBound {
    if (this.#bound?.lanes !== vectorBytes / 2) this.#bound = createViterbiBound(this.borrowProfile(), vectorBytes);
    return this.#bound;
  }

  viterbi(vectorBytes: number): ViterbiTable {
    if (this.#viterbi?.lanes !== vectorBytes / 2) this.#viterbi = createViterbiTable(this.borrowProfile(), vectorBytes);
    return this.#viterbi;
  }
}

export class PreparedModel extends ModelTables {
  constructor(readonly parameters: Hmmer3Parameters) {
    const alphabet = HMMER3_ALPHABETS[parameters.alphabet];
    super(alphabet, parameters.match.length / alphabet.size);
  }

  protected core(): Core {
    return this.parameters;
  }

  protected composition(): Float32Array | undefined {
    return this.parameters.composition;
  }
}
