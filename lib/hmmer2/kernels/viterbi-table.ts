// A profile as the tables of assembly/viterbi.entry.ts.
//
// Folding needs finite scores, and 32-bit lanes need small ones. Narrow tables serve every model whose core has no
// impossible step, for as long as scores stay within half a million bits. Wide tables, of doubles, serve the rest:
// there an impossible step costs a penalty that no domain can earn back, and a domain that paid it is discarded.
import { MOVES } from '../../model/model.js';
import type { Profile } from '../model/profile.js';
import { fold, type FoldedProfile } from './folding.js';

/** Twice the kernel's WIDE_FLOOR. */
const PENALTY = -(2 ** 34);
/** With folded scores within this, and B and E within the kernel's NARROW_LIMIT, no sum leaves 32 bits. */
const NARROW_SCORES = 2 ** 26;
const NARROW = { lanes: 4, lowest: -(2 ** 30) };
const WIDE = { lanes: 2, lowest: -Infinity };
/** Keeps an insert state that does not exist, after the last node, from holding on to a score. */
const NO_INSERT = -(2 ** 20);

const CODE_BYTES = 256;
const HEAD_BYTES = 320;
const ROW_HEAD_BYTES = 80;

export interface ViterbiTable {
  folded: FoldedProfile;
  bytes: Uint8Array;
  wide: boolean;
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
  const { lanes, lowest } = wide ? WIDE : NARROW;
  const vectors = Math.ceil(length / lanes);
  const symbols = alphabet.symbols.length;

  const bytes = new Uint8Array(HEAD_BYTES + vectors * 16 * (4 + 2 * symbols));
  bytes.set(alphabet.codes);
  new Float64Array(bytes.buffer, CODE_BYTES).set([nb, nn, ec, ej, cc, jb, jj]);
  const cells = wide ? new Float64Array(bytes.buffer, HEAD_BYTES) : new Int32Array(bytes.buffer, HEAD_BYTES);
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
  return { folded, bytes, wide, vectors, rowBytes: ROW_HEAD_BYTES + vectors * 32 };
}
