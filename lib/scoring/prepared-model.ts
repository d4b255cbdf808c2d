// A model with the tables that the kernels need, each made when first used.
import { type BoundTable, createBoundTable } from '../kernels/bound-table.js';
import { createForwardTable, type ForwardTable } from '../kernels/forward.js';
import { createViterbiTable, type ViterbiTable } from '../kernels/viterbi-table.js';
import type { Model } from '../model/model.js';
import { createProfile, type Profile } from '../model/profile.js';

/** The exact tables are several times the size of the bound's, and few comparisons need them. */
interface ExactTables {
  profile: Profile;
  viterbi?: ViterbiTable;
  forward?: ForwardTable;
}

/** About 25 MB of exact tables. */
const CACHED_NODES = 50_000;

/** Keeps the exact tables of the models most recently prepared, so that a large library stays small. */
export class ExactTableCache {
  readonly #tables = new Map<PreparedModel, ExactTables>();
  #nodes = 0;

  get(prepared: PreparedModel): ExactTables {
    let tables = this.#tables.get(prepared);
    if (tables) return tables;
    for (const oldest of this.#tables.keys()) {
      if (this.#nodes + prepared.model.length <= CACHED_NODES) break;
      this.#tables.delete(oldest);
      this.#nodes -= oldest.model.length;
    }
    this.#tables.set(prepared, tables = { profile: createProfile(prepared.model, prepared.sumsWings) });
    this.#nodes += prepared.model.length;
    return tables;
  }
}

export class PreparedModel {
  readonly model: Model;
  readonly sumsWings: boolean;
  readonly #cache: ExactTableCache;
  #bound?: BoundTable;

  /** `sumsWings` is for Forward searches; see createProfile. */
  constructor(model: Model, sumsWings = false, cache = new ExactTableCache()) {
    this.model = model;
    this.sumsWings = sumsWings;
    this.#cache = cache;
  }

  get profile(): Profile {
    return this.#cache.get(this).profile;
  }

  get bound(): BoundTable {
    return this.#bound ??= createBoundTable(this.profile);
  }

  get viterbi(): ViterbiTable {
    const tables = this.#cache.get(this);
    return tables.viterbi ??= createViterbiTable(tables.profile);
  }

  get forward(): ForwardTable {
    const tables = this.#cache.get(this);
    return tables.forward ??= createForwardTable(tables.profile);
  }
}
