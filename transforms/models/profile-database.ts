// The models of a search as every thread knows them: by their addresses, in one table in shared memory.
import { engineOf } from '../../lib/engines/index.js';
import type { Model } from '../../lib/model/model.js';
import { packModel } from '../../lib/model/packed-model.js';
import type { EngineName } from '../../lib/results/records.js';
import type { Address, FileRange } from '../io/address.js';
import type { ProfileStore } from './shelve-models.js';
import { type Keeper, type StoredProfile, storageOf } from './stored-profiles.js';

/** A buffer, an open file, or the two open files of a pressed library. */
type Source = ArrayBufferLike | { descriptor: number; pressed?: { file: string; descriptor: number } };

/** It can be posted between threads, at a cost that does not grow with the models. */
export interface ProfileDatabase {
  sources: Source[];
  /** For each model: its source, its start and length there, and those of its record in `.h3f`. */
  table: Float64Array;
}

const COLUMNS = 5;

export const profileCount = ({ table }: ProfileDatabase): number => table.length / COLUMNS;

/** Models that are not stored yet go into `own`. The stores that it names must outlast the database. */
export function createProfileDatabase(
  models: readonly Model[], engine: EngineName, own: ProfileStore,
): { database: ProfileDatabase; stores: Set<Keeper> } {
  const table = new Float64Array(new SharedArrayBuffer(8 * COLUMNS * models.length));
  const sources: Source[] = [];
  const places = new Map<unknown, number>();
  const stores = new Set<Keeper>();
  const packed = new Map<Model, StoredProfile>();
  function pack(model: Model): StoredProfile {
    const stored = packed.get(model) ?? own.add(packModel(engineOf({ engine }).toPlain(model) as Model));
    packed.set(model, stored);
    return stored;
  }

  models.forEach((model, index) => {
    const { address, pressed, keeper } = storageOf(model) ?? pack(model);
    const isInMemory = address instanceof Uint8Array;
    const identity = isInMemory ? address.buffer : address.descriptor;
    if (!places.has(identity)) {
      const files = pressed && { file: pressed.file, descriptor: pressed.filter.descriptor };
      const source = isInMemory ? address.buffer : { descriptor: address.descriptor, pressed: files };
      places.set(identity, sources.push(source) - 1);
      if (keeper) stores.add(keeper);
    }
    const at = COLUMNS * index;
    table[at] = places.get(identity) as number;
    table[at + 1] = isInMemory ? address.byteOffset : address.start;
    table[at + 2] = address.length;
    table[at + 3] = pressed?.filter.start ?? 0;
    table[at + 4] = pressed?.filter.length ?? 0;
  });
  return { database: { sources, table }, stores };
}

export function storedAt({ sources, table }: ProfileDatabase, index: number): StoredProfile {
  const at = COLUMNS * index;
  const [source, start, length] = [sources[table[at]], table[at + 1], table[at + 2]];
  if (!('descriptor' in source)) return { address: new Uint8Array(source, start, length) };
  const address: Address = { descriptor: source.descriptor, start, length };
  if (!source.pressed) return { address };
  const filter: FileRange = { descriptor: source.pressed.descriptor, start: table[at + 3], length: table[at + 4] };
  return { address, pressed: { file: source.pressed.file, filter } };
}
