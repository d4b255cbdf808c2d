// A profile as the tables of assembly/viterbi.entry.ts and native/viterbi.c.
//
// Folding needs finite scores, and 32-bit lanes need small ones. Narrow tables serve every model whose core has no
// impossible step, for as long as scores stay within half a million bits. Wide tables, of doubles, serve the rest:
// there an impossible step costs a penalty that no domain can earn back, and a domain that paid it is discarded.
import { MOVES } from '../../model/model.js';
import { vectorBytes as vectorBytesInUse } from '../../simd/native.js';
import type { Profile } from '../model/profile.js';
import { allocateTable, bodyOf } from './table.js';
import { fold, type FoldedProfile } from './folding.js';

/** Twice the kernel's WIDE_FLOOR. */
const PENALTY = -(2 ** 34);
/** With folded scores within this, and B and E within the kernel's NARROW_LIMIT, no sum leaves 32 bits. */
const NARROW_SCORES = 2 ** 26;
const NARROW_LOWEST = -(2 ** 30);
/** Keeps an insert state that does not exist, after the last node, from holding on to a score. */
const NO_INSERT = -(2 ** 20);

const CODE_BYTES = 256;
/** A row starts with these bytes of special states, then has its carry and its cells. */
const SPECIAL_BYTES = 64;

export interface ViterbiTable {
  profile: Profile;
  bytes: Uint8Array;
  wide: boolean;
  /** More than 16 in a table for the add-on, which has only narrow lanes. */
  vectorBytes: number;
  vectors: number;
  rowBytes: number;
}

export function fitsNarrowLanes({ profile, entry, exit }: FoldedProfile): boolean {
  const { length, match, insert, transitions, special, alphabet } = profile;
  const isSmall = (score: number): boolean => Math.abs(score) < NARROW_SCORES;
  // A finite score of one emission or move is always small.
  const steps = [
    match, insert.subarray(0, (length - 1) * alphabet.symbols.length), transitions.subarray(0, (length - 1) * MOVES),
  ];
  return steps.every((scores) => ![-Infinity, Infinity, NaN].some((value) => scores.includes(value)))
    && entry.every(isSmall) && exit.every(isSmall) && Number.isFinite(special.nb + special.nn);
}

/** Narrow where the model allows it, unless `forceWide`. */
export function createViterbiTable(profile: Profile, forceWide = false): ViterbiTable {
  const { length, alphabet, special: { nb, nn, ec, ej, cc, jb, jj } } = profile;
  const folded = fold(profile, PENALTY);
  const wide = forceWide || !fitsNarrowLanes(folded);
  const vectorBytes = wide ? 16 : vectorBytesInUse();
  const [lanes, lowest] = wide ? [2, -Infinity] : [vectorBytes / 4, NARROW_LOWEST];
  const vectors = Math.ceil(length / lanes);
  const symbols = alphabet.symbols.length;

  const bytes = allocateTable(alphabet, [], vectors * vectorBytes * (4 + 2 * symbols));
  new Float64Array(bytes.buffer, bytes.byteOffset + CODE_BYTES, 7).set([nb, nn, ec, ej, cc, jb, jj]);
  const cells = bodyOf<Float64Array | Int32Array>(bytes, wide ? Float64Array : Int32Array);
  const spread = (scores: Float32Array, node: number, shift: number, at: number, stride: number): void => {
    for (let from = node * symbols, end = from + symbols; from < end; from++, at += stride) {
      const score = scores[from];
      cells[at] = (score > PENALTY ? score : PENALTY) + shift;
    }
  };
  for (let node = 0; node < vectors * lanes; node++) {
    const vector = node % vectors;
    const lane = (node - vector) / vectors;
    const constants = vector * 4 * lanes + lane;
    const isPadding = node >= length;
    cells[constants + 3 * lanes] = isPadding ? lowest : folded.exit[node];
    if (!isPadding) {
      cells[constants] = folded.openInsert[node];
      cells[constants + lanes] = folded.openDelete[node];
      cells[constants + 2 * lanes] = folded.entry[node];
    }
    const first = (4 * vectors + 2 * vector) * lanes + lane;
    const stride = 2 * vectors * lanes;
    if (!isPadding) spread(profile.match, node, folded.matchShift[node], first, stride);
    if (node < length - 1) spread(profile.insert, node, folded.insertShift[node], first + lanes, stride);
    else for (let symbol = 0; symbol < symbols; symbol++) cells[first + lanes + symbol * stride] = NO_INSERT;
  }
  return { profile, bytes, wide, vectorBytes, vectors, rowBytes: SPECIAL_BYTES + (1 + 2 * vectors) * vectorBytes };
}
