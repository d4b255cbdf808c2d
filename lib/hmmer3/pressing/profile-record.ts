// A model's record in the `.h3p` of a pressed library: the tables of the Viterbi filter and of Forward.
// Only HMMER's own hmmscan reads them.
import { FieldWriter } from '../../formats/models/binary-fields.js';
import { cutoffFields, markField } from '../../formats/models/binary-hmmer3.js';
import { HMMER3_ALPHABET_CODES } from '../../formats/models/layout.js';
import { PROFILE_MAGIC } from '../../formats/models/signature.js';
import { DD, DM, type Hmmer3Model, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import {
  LOWEST_WORD, toViterbiUnits, VITERBI_HALF, VITERBI_SCALE, VITERBI_ZERO, viterbiScores,
} from '../scoring/integer-scores.js';
import { lengthModel } from '../scoring/length-model.js';
import { createOdds } from '../scoring/odds.js';
import type { Profile } from '../scoring/profile.js';
import { type Row, STORED_LENGTH, stripe, VECTOR_BYTES, vectorsPerRow, writeText } from './stripes.js';

/** The entry, and the seven moves. */
const MOVE_ROWS = 1 + MOVES;
const MULTIHIT_LOCAL = 1;

type Scores<Values> = Record<'match' | 'entry' | 'transitions', Values>;

/** The moves into each match state and out of it, interleaved; then the moves between deletes; then the symbols. */
function stripedTables<Values extends Int16Array | Float32Array>(
  { match, entry, transitions }: Scores<Values>, Lanes: new (count: number) => Values, impossible: number,
): Values {
  const { length } = entry;
  const symbols = match.length / length;
  const lanes = VECTOR_BYTES / entry.BYTES_PER_ELEMENT;
  const vectors = vectorsPerRow(length, lanes);
  const tables = new Lanes((MOVE_ROWS + symbols) * vectors * lanes);
  const leaving = (move: number): Row => ({ values: transitions, start: move, step: MOVES });
  const entering = (move: number): Row => leaving(move - MOVES);
  tables.fill(impossible);
  stripe(tables, 0, length, [
    { values: entry, start: 0, step: 1 }, ...[MM, IM, DM].map(entering), ...[MD, MI, II].map(leaving),
  ]);
  stripe(tables, MOVES * vectors, length, [leaving(DD)]);
  for (let symbol = 0; symbol < symbols; symbol++) {
    stripe(tables, (MOVE_ROWS + symbol) * vectors, length, [{ values: match, start: symbol * length, step: 1 }]);
  }
  return tables;
}

/** The most that a run of deletes can gain over a fresh entry. */
function deleteBound({ entry, transitions }: Scores<Int16Array>): number {
  let bound = LOWEST_WORD;
  for (let node = 1; node < entry.length - 2; node++) {
    bound = Math.max(bound, transitions[node * MOVES + DD] + transitions[(node + 1) * MOVES + DM] - entry[node + 2]);
  }
  return bound;
}

export function formatProfileRecord(model: Hmmer3Model, profile: Profile): Buffer {
  const { length, hmmer3 } = model;
  const { leave, loop, endToC, endToJ } = lengthModel(STORED_LENGTH).multihit;
  const flanks = (pair: number[]): number[] => [...pair, ...pair, ...pair];
  const leaveScore = Math.fround(Math.log(leave));
  const scores = viterbiScores(profile);

  const fields = new FieldWriter();
  fields.integers([PROFILE_MAGIC, length, HMMER3_ALPHABET_CODES[hmmer3.alphabet]]);
  for (const text of [model.name, model.accession, model.description]) writeText(fields, text);
  for (const marks of [model.reference, hmmer3.mask, model.structure, hmmer3.consensus]) {
    fields.bytes(marks === undefined ? Buffer.alloc(length + 2) : markField(marks, length));
  }
  fields.shorts(stripedTables(scores, Int16Array, LOWEST_WORD));
  fields.shorts([-VITERBI_HALF, -VITERBI_HALF, ...flanks([toViterbiUnits(leaveScore), 0])]);
  fields.floats([VITERBI_SCALE]);
  fields.shorts([VITERBI_ZERO, deleteBound(scores)]);
  fields.floats([0]);
  fields.floats(stripedTables(createOdds(profile), Float32Array, 0));
  // The last is the expected number of returns through the J state.
  fields.floats([endToC, endToJ, ...flanks([Math.exp(leaveScore), loop]), ...cutoffFields(hmmer3), 1]);
  fields.integers([MULTIHIT_LOCAL, STORED_LENGTH, PROFILE_MAGIC]);
  return fields.finish();
}
