// A model with the tables that the kernels need, each made when first used.
import type { Model } from '../../model/model.js';
import { createDomainTable, type DomainTable } from '../kernels/domain-table.js';
import type { BoundTable } from '../kernels/table.js';
import { createForwardTable, type ForwardTable } from '../kernels/forward.js';
import { createForwardBoundTable } from '../kernels/forward-bound-table.js';
import { createViterbiBoundTable } from '../kernels/viterbi-bound-table.js';
import { createViterbiTable, type ViterbiTable } from '../kernels/viterbi-table.js';
import { createProfile, type Profile } from '../model/profile.js';
import { Prefilter } from './prefilter.js';

/** These are several times the size of the 16-bit bound's table, and most comparisons need none of them. */
interface ExactTables {
  profile: Profile;
  domain?: DomainTable;
  viterbi?: ViterbiTable;
  forward?: ForwardTable;
  forwardBound?: BoundTable;
}

/** About 25 MB of exact tables. */
const CACHED_NODES = 50_000;

/**
 * Keeps the exact tables of the first models that ask, and of the latest. A large library is searched in a cycle, so
 * replacing the oldest would gain nothing, and would let tables live just long enough to be slow to collect.
 */
export class ExactTableCache {
  readonly #tables = new Map<PreparedModel, ExactTables>();
  #room: number;
  #latest?: { prepared: PreparedModel; tables: ExactTables };

  constructor(nodes = CACHED_NODES) {
    this.#room = nodes;
  }

  get(prepared: PreparedModel): ExactTables {
    const known = this.#latest?.prepared === prepared ? this.#latest.tables : this.#tables.get(prepared);
    if (known) return known;
    const tables = { profile: createProfile(prepared.model, prepared.usesForward) };
    if (prepared.model.length > this.#room) {
      this.#latest = { prepared, tables };
    } else {
      this.#tables.set(prepared, tables);
      this.#room -= prepared.model.length;
    }
    return tables;
  }
}

export class PreparedModel {
  readonly model: Model;
  readonly usesForward: boolean;
  readonly #cache: ExactTableCache;
  #viterbiBound?: BoundTable;
  #prefilter?: Prefilter;

  constructor(model: Model, usesForward = false, cache = new ExactTableCache()) {
    this.model = model;
    this.usesForward = usesForward;
    this.#cache = cache;
  }

  get profile(): Profile {
    return this.#cache.get(this).profile;
  }

  /** Undefined if the model has none. */
  get bound(): BoundTable | undefined {
    if (!this.usesForward) return this.#viterbiBound ??= createViterbiBoundTable(this.profile);
    const tables = this.#cache.get(this);
    return tables.forwardBound ??= createForwardBoundTable(tables.profile);
  }

  get prefilter(): Prefilter {
    return this.#prefilter ??= new Prefilter(this.profile);
  }

  /** Undefined if the model has none. */
  get domain(): DomainTable | undefined {
    const tables = this.#cache.get(this);
    return tables.domain ??= createDomainTable(tables.profile);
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
