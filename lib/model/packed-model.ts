// A model as bytes, for one run only: the length of its outline, the outline as JSON, and its arrays end to end.
// An outline is the model with a length in place of each array. It is a few hundredths of the whole.
import { exactLine, parseExactLine } from '../base/exact-json.js';
import type { Hmmer3Model, Model } from './model.js';
import { fromHmmer3, hasLazyPlan7, lazyPlan7, PLAN7_FIELDS } from './plan7-view.js';

export type ModelArray = Float32Array | Int32Array;
/** Integers have a negative length. */
type Placeholder = { arrayOf: number };
/** A model, or its HMMER 3 parameters. */
export type Holder = Record<string, unknown>;

const WORD = 4;

type PutArray = (copy: Holder, key: string, array: ModelArray | Placeholder) => void;

const isArray = (value: unknown): boolean =>
  value instanceof Float32Array || value instanceof Int32Array || (value as Placeholder)?.arrayOf !== undefined;

/** A copy in which `put` sets each array's property. The keys keep their order, on which a shard's hash depends. */
function mapArrays(source: object, put: PutArray, copy: Holder = {}): Holder {
  const skipped: readonly string[] = hasLazyPlan7(source) ? PLAN7_FIELDS : [];
  for (const key of Object.keys(source)) {
    if (skipped.includes(key)) continue;
    const value = (source as Holder)[key];
    if (isArray(value)) put(copy, key, value as ModelArray);
    else copy[key] = key === 'hmmer3' && value ? mapArrays(value, put) : value;
  }
  return copy;
}

/** The model of an outline, or a model's copy. One that has no Plan 7 arrays makes them when they are read. */
export function modelWithArrays(source: object, put: PutArray): Model {
  const isWhole = 'special' in source && !hasLazyPlan7(source);
  if (isWhole || 'origin' in source) {
    return mapArrays(source, put, isWhole ? {} : lazyPlan7(source as Model) as Holder) as unknown as Model;
  }
  return fromHmmer3(mapArrays(source, put) as unknown as Hmmer3Model);
}

/** The size of the arrays that a model has. */
export function arrayBytes(model: object): number {
  let bytes = 0;
  mapArrays(model, (_copy, _key, array) => bytes += (array as ModelArray).byteLength);
  return bytes;
}

/** Their length is a whole number of words. */
export function packModel(model: Model | Hmmer3Model): Uint8Array {
  const arrays: ModelArray[] = [];
  const outline = exactLine(mapArrays(model, (copy, key, given) => {
    const array = given as ModelArray;
    arrays.push(array);
    copy[key] = { arrayOf: array instanceof Int32Array ? -array.length : array.length };
  }));
  const outlineBytes = WORD * Math.ceil(Buffer.byteLength(outline) / WORD);
  const bytes = Buffer.allocUnsafeSlow(arrays.reduce((sum, { byteLength }) => sum + byteLength, WORD + outlineBytes));
  let at = bytes.writeUInt32LE(outlineBytes);
  bytes.fill(' ', at, at + outlineBytes).write(outline, at);
  at += outlineBytes;
  for (const { buffer, byteOffset, byteLength } of arrays) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
  return bytes;
}

export function outlineOf(bytes: Buffer): object {
  return parseExactLine(bytes.toString('utf8', WORD, WORD + bytes.readUInt32LE()));
}

/** The arrays are views of the bytes, which must start on a word. */
export function unpackModel(bytes: Buffer): Model {
  let at = bytes.byteOffset + WORD + bytes.readUInt32LE();
  return modelWithArrays(outlineOf(bytes), (copy, key, placeholder) => {
    const { arrayOf } = placeholder as Placeholder;
    copy[key] = new (arrayOf < 0 ? Int32Array : Float32Array)(bytes.buffer as ArrayBuffer, at, Math.abs(arrayOf));
    at += WORD * Math.abs(arrayOf);
  });
}
