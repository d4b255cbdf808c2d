// Keeps the probabilities of models in a temporary file. A stand-in has all else, and reads them when they are used.
import type { Model } from '../../lib/model/model.js';
import { type Extent, ScratchFile } from '../io/scratch-file.js';

const SHELVED = new Set(['match', 'insert', 'transitions', 'entry', 'exit']);
/** How many models stay in memory after a stand-in has read them. */
const RECENT_MODELS = 32;
/** More than the growth in buffers at which V8 starts a full collection. */
const COLLECTED_BYTES = 96 * 2 ** 20;

/** A model, or its HMMER 3 parameters. */
type Holder = Record<string, unknown>;

/** The arrays of a Plan 7 view that is made on demand are not. */
function isShelved(key: string, { value, get }: PropertyDescriptor): boolean {
  return SHELVED.has(key) && (value !== undefined || get === GETTERS[key].get);
}

const propertyOf = (holder: object, key: string): PropertyDescriptor =>
  Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;

/**
 * A copy, in which `replace` gives the property for each array that is shelved. Other getters are copied without being
 * called. The keys keep their order, on which a shard's hash of the models depends.
 */
function withArrays(source: object, replace: (key: string, copy: Holder) => PropertyDescriptor): Holder {
  const copy: Holder = {};
  for (const key of Object.keys(source)) {
    const property = propertyOf(source, key);
    if (isShelved(key, property)) Object.defineProperty(copy, key, replace(key, copy));
    else if (property.get) Object.defineProperty(copy, key, property);
    else copy[key] = key === 'hmmer3' && property.value ? withArrays(property.value, replace) : property.value;
  }
  return copy;
}

/** In the order in which `withArrays` meets them. */
function arraysOf(source: object = {}): Float32Array[] {
  const holder = source as Record<string, Float32Array>;
  return Object.keys(holder).filter((key) => key === 'hmmer3' || SHELVED.has(key)).flatMap((key) => {
    if (key === 'hmmer3') return arraysOf(holder[key]);
    return isShelved(key, propertyOf(holder, key)) ? [holder[key]] : [];
  });
}

/** The size of the probabilities that a model has in memory. */
export function probabilityBytes(model: Model): number {
  return arraysOf(model).reduce((bytes, array) => bytes + array.byteLength, 0);
}

/** Where one model's arrays are, end to end. */
interface Place extends Extent {
  shelf: ModelShelf;
  standIn: Model;
  lengths: number[];
}

const places = new WeakMap<object, Place>();

const placeOf = (standIn: Model): Place => (places.get(standIn) ?? places.get(standIn.hmmer3 as object)) as Place;
const sizeOf = (standIn: Model): number => placeOf(standIn).end - placeOf(standIn).start;

/** All stand-ins share these, and so their layout in V8. */
const GETTERS: PropertyDescriptorMap = Object.fromEntries([...SHELVED].map((key) => [key, {
  enumerable: true,
  get(this: object): unknown {
    const place = places.get(this) as Place;
    const model = place.shelf.recall(place.standIn);
    return ((this === place.standIn ? model : model.hmmer3) as unknown as Holder)[key];
  },
}]));

const unreachable = new FinalizationRegistry<ScratchFile<never>>((file) => file.close());

/** Its file is freed once no stand-in is left. */
export class ModelShelf {
  readonly #file = new ScratchFile<never>();
  readonly #recent = new Map<Model, Model>();
  #uncollected = 0;

  constructor() {
    unreachable.register(this, this.#file);
  }

  /** Gives the model's stand-in. */
  put(model: Model): Model {
    const arrays = arraysOf(model);
    const holders = new Set<Holder>();
    const standIn = withArrays(model, (key, copy) => holders.add(copy) && GETTERS[key]) as unknown as Model;
    const parts = arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
    const extent = this.#file.appendBytes(Buffer.concat(parts));
    const place = { ...extent, shelf: this, standIn, lengths: arrays.map(({ length }) => length) };
    for (const holder of holders) places.set(holder, place);
    this.#leaveBehind(extent.end - extent.start);
    return standIn;
  }

  /**
   * The whole models, in order, in groups of at most `bytes` or else of one. Every group lies in the same shared
   * memory, so that none has to be collected before the next is loaded; it lasts only until then.
   */
  * groups(standIns: readonly Model[], bytes: number): Generator<Model[]> {
    const memory = new SharedArrayBuffer(standIns.reduce((most, model) => Math.max(most, sizeOf(model)), bytes));
    for (let next = 0; next < standIns.length;) {
      const group: Model[] = [];
      for (let at = 0; next < standIns.length && at + sizeOf(standIns[next]) <= memory.byteLength; next++) {
        group.push(this.#load(standIns[next], memory, at));
        at += sizeOf(standIns[next]);
      }
      yield group;
    }
  }

  /**
   * V8 does not count shared memory, so it would let a gigabyte of shelved models' arrays lie. An ordinary buffer of
   * their size, which is never touched and so takes no memory, tells it that a collection is due.
   */
  #leaveBehind(bytes: number): void {
    this.#uncollected += bytes;
    if (this.#uncollected >= COLLECTED_BYTES) this.#uncollected -= new ArrayBuffer(COLLECTED_BYTES).byteLength;
  }

  /** The whole model, with its probabilities copied into `memory` from byte `at` on. */
  #load(standIn: Model, memory: ArrayBufferLike, at: number): Model {
    const place = placeOf(standIn);
    this.#file.readBytes(place, new Uint8Array(memory, at));
    const lengths = [...place.lengths];
    return withArrays(standIn, () => {
      const value = new Float32Array(memory, at, lengths.shift());
      at += value.byteLength;
      return { value, enumerable: true };
    }) as unknown as Model;
  }

  /** The whole model, from among those last used if it is one. */
  recall(standIn: Model): Model {
    const recent = this.#recent;
    const model = recent.get(standIn) ?? this.#load(standIn, new ArrayBuffer(sizeOf(standIn)), 0);
    if (recent.set(standIn, model).size > RECENT_MODELS) recent.delete(recent.keys().next().value as Model);
    return model;
  }
}
