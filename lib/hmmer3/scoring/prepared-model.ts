// A model with the tables that the kernels need, each made when first used.
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { createForwardTable, type ForwardTable } from '../kernels/forward-table.js';
import { createMeanOdds } from '../kernels/mean-odds.js';
import { createMsvTable, type MsvTable } from '../kernels/msv-filter.js';
import { createGates } from '../kernels/optimal-accuracy.js';
import { createSamplingTable } from '../kernels/sampler.js';
import { createViterbiTable, type ViterbiTable } from '../kernels/viterbi-filter.js';
import { type BiasModel, createBiasModel } from './bias.js';
import { msvScores } from './integer-scores.js';
import { createOdds, type Odds } from './odds.js';
import { createProfile, type Profile } from './profile.js';

/** Several times the size of the integer tables, and few comparisons need them. */
export class FloatTables {
  readonly odds: Odds;
  readonly forward: ForwardTable;
  #gates?: Float32Array;
  #meanOdds?: Float32Array;
  #sampling?: Float32Array;

  constructor(profile: Profile) {
    this.odds = createOdds(profile);
    this.forward = createForwardTable(this.odds);
  }

  get gates(): Float32Array {
    return this.#gates ??= createGates(this.odds);
  }

  get meanOdds(): Float32Array {
    return this.#meanOdds ??= createMeanOdds(this.odds);
  }

  get sampling(): Float32Array {
    return this.#sampling ??= createSamplingTable(this.odds);
  }
}

/** The thread's most recently used float tables, oldest first: about 25 MB of them at most. */
const recent = new Map<PreparedModel, FloatTables>();
const CACHED_NODES = 40_000;
let cachedNodes = 0;
let latest: { model: PreparedModel; profile: Profile } | undefined;

export class PreparedModel {
  readonly length: number;
  readonly alphabet: Hmmer3Alphabet;
  #msv?: MsvTable;
  #bias?: BiasModel;
  #viterbi?: ViterbiTable;

  constructor(readonly parameters: Hmmer3Parameters) {
    this.alphabet = HMMER3_ALPHABETS[parameters.alphabet];
    this.length = parameters.match.length / this.alphabet.size;
  }

  /** Kept only until another model's is asked for. */
  get profile(): Profile {
    if (latest?.model !== this) latest = { model: this, profile: createProfile(this.parameters) };
    return latest.profile;
  }

  get msv(): MsvTable {
    return this.#msv ??= createMsvTable(this.profile, msvScores(this.profile));
  }

  get bias(): BiasModel {
    return this.#bias ??= createBiasModel(this.parameters, this.length);
  }

  viterbi(vectorBytes: number): ViterbiTable {
    if (this.#viterbi?.lanes !== vectorBytes / 2) this.#viterbi = createViterbiTable(this.profile, vectorBytes);
    return this.#viterbi;
  }

  get floats(): FloatTables {
    const tables = recent.get(this) ?? new FloatTables(this.profile);
    if (!recent.delete(this)) cachedNodes += this.length;
    for (const model of recent.keys()) {
      if (cachedNodes <= CACHED_NODES) break;
      recent.delete(model);
      cachedNodes -= model.length;
    }
    recent.set(this, tables);
    return tables;
  }
}
