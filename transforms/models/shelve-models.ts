// Gathers a stream of models into a library of any size, in bounded memory.
import { checkNumber } from '../../lib/base/options.js';
import type { Model } from '../../lib/model/model.js';
import { arrayBytes, packModel } from '../../lib/model/packed-model.js';
import { readAddress } from '../io/address.js';
import { ByteStore } from '../io/byte-store.js';
import { defaultMemoryBudget } from '../threads/memory-budget.js';
import { type Keeper, lazyProfile, storageOf, type StoredProfile } from './stored-profiles.js';

/** A model and its tables take up to this many times the size of its probabilities. */
const SEARCH_FACTOR = 4;
/** Models are prepared in lots of this many. */
const LOT_MODELS = 256;
/** Less than the smallest default budget has room for, so that a small library need not ask what that is. */
const SMALL_LIBRARY_BYTES = 2 ** 22;

export interface ShelveModelsOptions {
  /** About how many bytes the models and their tables may take in a search; 1 GB by default, or what a limit leaves. */
  memoryBudget?: number;
}

/** Where a library's models are kept. */
export class ProfileStore implements Keeper {
  readonly bytes: ByteStore;
  #budget?: number;

  constructor(readonly memoryBudget?: number) {
    checkNumber('memoryBudget', memoryBudget, { min: 0 });
    this.bytes = new ByteStore((bytes) => this.hasRoomFor(bytes));
  }

  get tableBytes(): number {
    return this.#knownBudget() / 2;
  }

  hasRoomFor(bytes: number): boolean {
    if (this.memoryBudget === undefined && bytes <= SMALL_LIBRARY_BYTES) return true;
    return SEARCH_FACTOR * bytes <= this.#knownBudget();
  }

  /** Gives a lazy profile. One that a reader has made moves here, and any other model is packed. */
  keep(model: Model): Model {
    const stored = storageOf(model);
    if (stored?.keeper) return model;
    if (stored) {
      Object.assign(stored, this.add(readAddress(stored.address)));
      return model;
    }
    return lazyProfile(model, this.add(packModel(model)));
  }

  add(packed: Uint8Array): StoredProfile {
    return { address: this.bytes.add(packed), keeper: this };
  }

  #knownBudget(): number {
    return this.#budget ??= this.memoryBudget ?? defaultMemoryBudget();
  }
}

/** The models as lazy profiles. `prepare` may replace the models of each lot, before they are kept. */
export async function gatherLibrary(
  source: AsyncIterable<Model>, store: ProfileStore, prepare: (lot: Model[]) => Promise<unknown>,
): Promise<readonly Model[]> {
  const [lot, library]: Model[][] = [[], []];
  async function keepLot(): Promise<void> {
    await prepare(lot);
    for (const model of lot.splice(0)) library.push(store.keep(model));
  }
  for await (const model of source) if (lot.push(model) >= LOT_MODELS) await keepLot();
  await keepLot();
  return library;
}

/**
 * Gives a stream's models as the array that `score`, `search`, `hits` and `searchShard` take. If they do not fit the
 * budget, most of their probabilities wait in a temporary file, from which a search loads them as it goes.
 */
export async function shelveModels(
  models: Iterable<Model> | AsyncIterable<Model>, { memoryBudget }: ShelveModelsOptions = {},
): Promise<readonly Model[]> {
  const store = new ProfileStore(memoryBudget);
  const library: Model[] = [];
  let [bytes, kept] = [0, 0];
  for await (const model of models) {
    library.push(model);
    if (kept === 0 && store.hasRoomFor(bytes += arrayBytes(model))) continue;
    for (; kept < library.length; kept++) library[kept] = store.keep(library[kept]);
  }
  return kept > 0 ? Object.freeze(library) : library;
}
