// The tables of assembly/best-domain.ts: their layout, and the 32-bit kind.
import type { Profile } from '../model/profile.js';
import { allocateTable, type FilterTable, TABLE_HEAD_BYTES } from './filters.js';
import { fold, type FoldedProfile } from './folding.js';
import { fitsNarrowLanes } from './viterbi-table.js';
import { findWings } from './wings.js';

/** In vectors. */
const NODE_VECTORS = 8;
const OPEN_INSERT = 4, OPEN_DELETE = 5, ENTRY = 6, EXIT = 7;

/** How scores become lanes. Emissions are `emissionShift` higher than the profile's, times `scale`, rounded up. */
export interface Encoding {
  lanes: Int16ArrayConstructor | Int32ArrayConstructor;
  scale: number;
  emissionShift: number;
  /** No lane is lower, and those that stand for no state have this value. */
  lowest: number;
  /** The constants of each node, already as lanes. */
  openInsert: Float64Array;
  openDelete: Float64Array;
  entry: Float64Array;
  exit: Float64Array;
  wingEntry: number;
  local: boolean;
}

export function stripe({ profile, floor, matchShift, insertShift }: FoldedProfile, encoding: Encoding): Uint8Array {
  const { length, alphabet, match, insert } = profile;
  const { scale, emissionShift, lowest, openInsert, openDelete, entry, exit, wingEntry, local } = encoding;
  const lanes = 16 / encoding.lanes.BYTES_PER_ELEMENT;
  const vectors = Math.ceil(length / lanes);
  const symbols = alphabet.symbols.length;
  const parameters = [vectors, entry[0], wingEntry, Number(local)];
  const bytes = allocateTable(alphabet, parameters, 16 * vectors * (NODE_VECTORS + 2 * symbols));
  const words = new encoding.lanes(bytes.buffer as ArrayBuffer, TABLE_HEAD_BYTES).fill(lowest);
  const lane = (score: number, shift: number): number =>
    Math.max(Math.ceil((Math.max(score, floor) + shift + emissionShift) * scale), lowest);

  for (let node = 0; node < length; node++) {
    const vector = node % vectors;
    const place = (node - vector) / vectors;
    const constants = vector * NODE_VECTORS * lanes + place;
    words[constants + OPEN_INSERT * lanes] = openInsert[node];
    words[constants + OPEN_DELETE * lanes] = openDelete[node];
    words[constants + ENTRY * lanes] = entry[node];
    words[constants + EXIT * lanes] = exit[node];
    for (let symbol = 0; symbol < symbols; symbol++) {
      const at = (vectors * NODE_VECTORS + 2 * (symbol * vectors + vector)) * lanes + place;
      words[at] = lane(match[node * symbols + symbol], matchShift[node]);
      if (node < length - 1) words[at + lanes] = lane(insert[node * symbols + symbol], insertShift[node]);
    }
  }
  return bytes;
}

/** Below any real score of a model that fits narrow lanes, yet four of them add up within 32 bits. */
const PADDING = -(2 ** 28);
/** A score rises by small steps, so one that overflows has been past this. */
const HIGHEST_DOMAIN = 2 ** 29;

export interface DomainTable extends FilterTable {
  /** How far `toScore` may be above the Viterbi score: a few thousandths of a bit for a global model, otherwise 0. */
  slack: number;
  /** The Viterbi score for a result of the kernel; undefined if a second domain could improve on it. */
  toScore(result: number): number | undefined;
}

/**
 * While N, C and J loop for free and no domain repays the moves E→J and J→B, the best domain is the best path.
 * That is so for nearly all unrelated sequences. Undefined for a model whose loops are not free.
 */
export function createDomainTable(profile: Profile): DomainTable | undefined {
  const { nb, nn, ec, ej, ct, cc, jb, jj } = profile.special;
  const folded = fold(profile, PADDING);
  if (nn !== 0 || cc !== 0 || jj > 0 || !fitsNarrowLanes(folded)) return undefined;
  const ceiling = Math.min(-(ej + jb), HIGHEST_DOMAIN);
  const wings = findWings(folded);
  const bytes = stripe(folded, {
    ...folded, wingEntry: PADDING, ...wings, local: !wings,
    lanes: Int32Array, scale: 1, emissionShift: 0, lowest: PADDING,
  });
  const { slack = 0, exitOffset = 0 } = wings ?? {};
  const toScore = (result: number): number | undefined =>
    (result + exitOffset > ceiling ? undefined : nb + result + exitOffset + ec + ct);
  return { kernel: 'bestDomains', bytes, slack, toScore };
}
