// A model's record in the `.h3f` of a pressed library: all that the first two filters need.
import { MAX_MODEL_LENGTH } from '../../base/limits.js';
import { FieldWriter } from '../../formats/models/binary-fields.js';
import { parseStatistics, statisticsFields } from '../../formats/models/binary-hmmer3.js';
import { HMMER3_ALPHABET_CODES } from '../../formats/models/layout.js';
import { FILTER_MAGIC } from '../../formats/models/signature.js';
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Hmmer3Model } from '../../model/model.js';
import { HMMER3_ALPHABETS, type Hmmer3AlphabetName } from '../../sequences/hmmer3-alphabets.js';
import { MSV_HALF, MSV_SCALE, MSV_ZERO, msvScores } from '../scoring/integer-scores.js';
import { lengthModel } from '../scoring/length-model.js';
import type { Profile } from '../scoring/profile.js';
import { STORED_LENGTH, stripe, VECTOR_BYTES, vectorsPerRow, writeText } from './stripes.js';

/** Each row of the signed table goes on for this many vectors, with its own start again. */
const EXTRA_VECTORS = 17;
const COMPOSITION_FIELDS = 20;
const HIGHEST_COST = 255, HIGHEST_SIGNED = 127;

/** Where a model's records start. */
export interface PressedOffsets {
  model: number;
  filter: number;
  profile: number;
}

/** The costs less the bias: a gain, negated. */
function signedTable(costs: Uint8Array, rowBytes: number, bias: number): Uint8Array {
  const longRow = rowBytes + EXTRA_VECTORS * VECTOR_BYTES;
  const table = new Uint8Array(costs.length / rowBytes * longRow);
  for (let from = 0, to = 0; from < costs.length; from += rowBytes, to += longRow) {
    for (let at = 0; at < rowBytes; at++) table[to + at] = Math.min(HIGHEST_SIGNED, costs[from + at] - bias);
    for (let at = rowBytes; at < longRow; at += rowBytes) {
      table.copyWithin(to + at, to, to + Math.min(rowBytes, longRow - at));
    }
  }
  return table;
}

export function formatFilterRecord({ name, hmmer3 }: Hmmer3Model, profile: Profile, offsets: PressedOffsets): Buffer {
  const { length, alphabet: { symbols } } = profile;
  const { bias, entryCost, costs } = msvScores(profile);
  const vectors = vectorsPerRow(length, VECTOR_BYTES);
  const striped = new Uint8Array(symbols.length * vectors * VECTOR_BYTES).fill(HIGHEST_COST);
  for (let symbol = 0; symbol < symbols.length; symbol++) {
    stripe(striped, symbol * vectors, length, [{ values: costs, start: symbol * length, step: 1 }]);
  }

  const fields = new FieldWriter();
  fields.integers([FILTER_MAGIC, length, HMMER3_ALPHABET_CODES[hmmer3.alphabet]]);
  writeText(fields, name);
  fields.integers([hmmer3.maxLength ?? -1]);
  fields.bytes(Uint8Array.of(entryCost, MSV_HALF, lengthModel(STORED_LENGTH).msvLeaveCost));
  fields.floats([MSV_SCALE]);
  fields.bytes(Uint8Array.of(MSV_ZERO, bias));
  fields.bytes(signedTable(striped, vectors * VECTOR_BYTES, bias));
  fields.bytes(striped);
  fields.floats(statisticsFields(hmmer3));
  for (const offset of [offsets.model, offsets.filter, offsets.profile]) fields.integers([offset, offset / 2 ** 32]);
  fields.floats(Array.from({ length: COMPOSITION_FIELDS }, (_, at) => hmmer3.composition?.[at] ?? 0));
  fields.integers([FILTER_MAGIC]);
  return fields.finish();
}

/** The magic number, the length, the alphabet and the length of the name. */
export const FILTER_HEAD_BYTES = 16;
/** The statistics, the offsets, the composition and the magic number. */
export const FILTER_TAIL_BYTES = 24 + 24 + 4 * COMPOSITION_FIELDS + 4;
/** From the name's NUL to the tables. */
const SETTING_BYTES = 14;
const ALPHABET_NAMES = Object.keys(HMMER3_ALPHABET_CODES) as Hmmer3AlphabetName[];
const LONGEST_NAME = 65_536;

export interface FilterRecord {
  length: number;
  entryCost: number;
  bias: number;
  /** Where the signed table starts in the bytes, how far apart its rows are, and how much of each is not repetition. */
  table: number;
  stride: number;
  rowBytes: number;
  statistics: ScoreStatistics;
  /** Where the composition is in the bytes. */
  composition: number;
  offsets: Omit<PressedOffsets, 'profile'>;
}

/** The size of the record whose head is at `start`, or undefined if there is none with this layout and alphabet. */
export function filterRecordSize(view: DataView, start: number, alphabet: Hmmer3AlphabetName): number | undefined {
  const length = view.getUint32(start + 4, true), nameBytes = view.getUint32(start + 12, true);
  const isSound = view.getUint32(start, true) === FILTER_MAGIC
    && view.getUint32(start + 8, true) === HMMER3_ALPHABET_CODES[alphabet];
  if (!isSound || length > MAX_MODEL_LENGTH || nameBytes > LONGEST_NAME) return undefined;
  const vectors = HMMER3_ALPHABETS[alphabet].symbols.length * (2 * vectorsPerRow(length, VECTOR_BYTES) + EXTRA_VECTORS);
  return FILTER_HEAD_BYTES + nameBytes + SETTING_BYTES + vectors * VECTOR_BYTES + FILTER_TAIL_BYTES;
}

export function filterAlphabet(view: DataView, start: number): Hmmer3AlphabetName | undefined {
  return ALPHABET_NAMES.find((name) => HMMER3_ALPHABET_CODES[name] === view.getUint32(start + 8, true));
}

export const filterLength = (view: DataView, start: number): number => view.getUint32(start + 4, true);

const offsetAt = (view: DataView, at: number): number =>
  view.getUint32(at, true) + 2 ** 32 * view.getUint16(at + 4, true);

/** Undefined if the record does not end as it should, or the model has no statistics. */
export function parseFilterTail(
  view: DataView, tail: number,
): Pick<FilterRecord, 'statistics' | 'offsets'> | undefined {
  const fields: number[] = [];
  for (let at = tail; at < tail + 24; at += 4) fields.push(view.getFloat32(at, true));
  const statistics = parseStatistics(fields);
  if (!statistics || view.getUint32(tail + FILTER_TAIL_BYTES - 4, true) !== FILTER_MAGIC) return undefined;
  return { statistics, offsets: { model: offsetAt(view, tail + 24), filter: offsetAt(view, tail + 32) } };
}

export function parseFilterRecord(view: DataView, start: number, end: number): FilterRecord | undefined {
  const tail = end - FILTER_TAIL_BYTES;
  const ending = parseFilterTail(view, tail);
  if (!ending) return undefined;
  const { statistics, offsets } = ending;
  const length = filterLength(view, start);
  const nameEnd = start + FILTER_HEAD_BYTES + view.getUint32(start + 12, true);
  const table = nameEnd + SETTING_BYTES;
  const rowBytes = vectorsPerRow(length, VECTOR_BYTES) * VECTOR_BYTES;
  return {
    length, entryCost: view.getUint8(nameEnd + 5), bias: view.getUint8(table - 1), table,
    stride: rowBytes + EXTRA_VECTORS * VECTOR_BYTES, rowBytes, statistics, composition: tail + 48, offsets,
  };
}
