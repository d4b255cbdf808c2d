// Models that are kept as bytes, where any thread can load them. A lazy profile is a `Model` that knows its address,
// and loads what it lacks when that is read.
import { asIoError, HmmstreamError, inFile } from '../../lib/base/errors.js';
import { type CoreAllocator, coreBytes, coreIn } from '../../lib/formats/models/binary-hmmer3.js';
import { BinaryModelParser } from '../../lib/formats/models/binary-parser.js';
import type { Hmmer3Parameters } from '../../lib/model/hmmer3-parameters.js';
import type { Model } from '../../lib/model/model.js';
import { type Holder, modelWithArrays, unpackModel } from '../../lib/model/packed-model.js';
import { type Address, createRoom, type FileRange, readAddress, sliceAddress } from '../io/address.js';

export interface Keeper {
  /** What its library's budget leaves for the tables that threads keep. */
  readonly tableBytes: number;
}

export interface StoredProfile {
  address: Address;
  /** In a pressed library: the path of `.h3m`, in which `address` lies, and the model's record in `.h3f`. */
  pressed?: { file: string; filter: FileRange };
  /** The bytes last for as long as this does. */
  keeper?: Keeper;
}

export const PRESSED_MISMATCH = 'the pressed files do not belong together; press the library again';

/** It is not enumerable, so a changed copy of a lazy profile is not taken for what is stored. */
const STORED = Symbol('stored');
/** How many models stay in memory after a lazy profile has loaded them. */
const RECENT_MODELS = 32;

const [roomForRecord, roomForCore] = [createRoom(), createRoom()];
const recent = new Map<StoredProfile, Model>();

export const storageOf = (model: object): StoredProfile | undefined => (model as { [STORED]?: StoredProfile })[STORED];

export function inLibrary<Result>({ pressed }: StoredProfile, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw inFile(asIoError(error, 'read'), pressed?.file);
  }
}

function loadPressed(address: Address, allocate?: CoreAllocator): Model {
  const parser = new BinaryModelParser('hmmer3', undefined, allocate);
  const [model, ...others] = parser.transform(readAddress(address, roomForRecord(address.length)));
  parser.flush();
  if (!model?.hmmer3 || others.length > 0) throw new HmmstreamError('format', PRESSED_MISMATCH);
  return model;
}

/** The whole model. If it is packed in memory, its arrays are views of that. */
export function loadProfile(stored: StoredProfile): Model {
  const { address, pressed } = stored;
  return inLibrary(stored, () => (pressed ? loadPressed(address) : unpackModel(readAddress(address))));
}

/**
 * For thresholds and reports, which a thread does for thousands of models. One from a pressed library holds none of
 * its probabilities, and reads an array from the file each time that it is asked for.
 */
export function loadLightProfile(stored: StoredProfile): Model {
  const { address, pressed } = stored;
  if (!pressed) return loadProfile(stored);
  const model = inLibrary(stored, () =>
    loadPressed(address, (alphabet, length) => coreIn(roomForCore(coreBytes(alphabet, length)), alphabet, length)));
  for (const key of ['match', 'insert', 'transitions'] as const) {
    const { byteOffset, byteLength } = (model.hmmer3 as Hmmer3Parameters)[key];
    const place = sliceAddress(address, byteOffset, byteOffset + byteLength);
    const get = (): Float32Array => new Float32Array(inLibrary(stored, () => readAddress(place)).buffer);
    Object.defineProperty(model.hmmer3, key, { get });
  }
  return model;
}

function recall(stored: StoredProfile): Model {
  const model = recent.get(stored) ?? loadProfile(stored);
  if (recent.set(stored, model).size > RECENT_MODELS) recent.delete(recent.keys().next().value as StoredProfile);
  return model;
}

/** All lazy profiles share their getters, and so their layout in V8. */
const getters = new Map<string, PropertyDescriptor>();

function getterOf(key: string): PropertyDescriptor {
  const getter = getters.get(key) ?? {
    enumerable: true,
    get(this: Holder): unknown {
      const model = recall(storageOf(this) as StoredProfile);
      return (('consensus' in this ? model.hmmer3 : model) as unknown as Holder)[key];
    },
  };
  getters.set(key, getter);
  return getter;
}

/** It has all but the arrays. `source` is the stored model, or its outline. */
export function lazyProfile(source: object, stored: StoredProfile): Model {
  const copy = modelWithArrays(source, (holder, key) => Object.defineProperty(holder, key, getterOf(key)));
  for (const holder of [copy, copy.hmmer3]) if (holder) Object.defineProperty(holder, STORED, { value: stored });
  return copy;
}

type Known = Pick<Model, 'length' | 'alphabet'> & { [STORED]: StoredProfile };

const LOADS_THE_REST: ProxyHandler<Known> = {
  get: (known, key) => Reflect.get(key in known ? known : recall(known[STORED]), key),
};

/** It has only its length and its alphabet, and can only be read field by field. */
export function pressedProfile(length: number, alphabet: Model['alphabet'], stored: StoredProfile): Model {
  return new Proxy({ length, alphabet, [STORED]: stored }, LOADS_THE_REST) as unknown as Model;
}
