// A model's record in the `.h3f` of a pressed library: all that the first two filters need.
import { FieldWriter } from '../../formats/models/binary-fields.js';
import { statisticsFields } from '../../formats/models/binary-hmmer3.js';
import { HMMER3_ALPHABET_CODES } from '../../formats/models/layout.js';
import { FILTER_MAGIC } from '../../formats/models/signature.js';
import type { Hmmer3Model } from '../../model/model.js';
import { MSV_HALF, MSV_SCALE, MSV_ZERO, msvScores } from '../scoring/integer-scores.js';
import { lengthModel } from '../scoring/length-model.js';
import type { Profile } from '../scoring/profile.js';
import { STORED_LENGTH, stripe, VECTOR_BYTES, vectorsPerRow, writeText } from './stripes.js';

/** Each row of the signed table goes on for this many vectors, with its own start again. */
export const EXTRA_VECTORS = 17;
export const COMPOSITION_FIELDS = 20;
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
