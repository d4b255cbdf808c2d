// The table and the driver of assembly/viterbi.ts.
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import {
  HIGHEST_WORD, LOWEST_WORD, VITERBI_HALF, type ViterbiScores, viterbiScores,
} from '../scoring/integer-scores.js';
import type { Profile } from '../scoring/profile.js';
import { CODES, Stripes } from './striping.js';
import type { Span, Workspace } from './workspace.js';

/** After the entry. */
const MOVE_ORDER = [MM, IM, DM, MI, II, MD, DD];

export interface ViterbiTable {
  words: Int16Array;
  lanes: number;
  vectors: number;
}

/**
 * For each lane, how far above B its carry may be. Under that, deleting on to the lane's last node or beyond, and
 * then matching, is no better than entering the model at that match state.
 */
function carryLimits({ entry, transitions }: ViterbiScores, { length, lanes, vectors }: Stripes): Int16Array {
  const limits = new Int16Array(lanes).fill(HIGHEST_WORD);
  const harmless = new Float64Array(lanes * vectors).fill(Infinity);
  for (let node = length - 2; node >= 0; node--) {
    const at = node * MOVES;
    harmless[node] = Math.min(entry[node + 1] - transitions[at + DM], harmless[node + 1] - transitions[at + DD]);
  }
  for (let lane = 0, last = vectors - 1; last < length; lane++, last += vectors) {
    let limit = harmless[last];
    for (let node = lane * vectors; node < last; node++) limit -= transitions[node * MOVES + DD];
    limits[lane] = Math.min(limit, HIGHEST_WORD);
  }
  return limits;
}

export function createViterbiTable(profile: Profile, vectorBytes: number): ViterbiTable {
  const scores = viterbiScores(profile);
  const stripes = new Stripes(profile.length, vectorBytes / 2);
  const { lanes, vectors } = stripes;
  const stride = (1 + MOVES) * lanes;
  const words = new Int16Array(lanes + vectors * (stride + CODES * lanes)).fill(LOWEST_WORD);
  words.set(carryLimits(scores, stripes));
  stripes.put(words, lanes, stride, scores.entry);
  MOVE_ORDER.forEach((move, place) => stripes.putMove(words, (2 + place) * lanes, stride, scores.transitions, move));
  stripes.putEmissions(words, lanes + vectors * stride, scores.match, profile.alphabet);
  return { words, lanes, vectors };
}

/** Returns a function that gives the final C state: Infinity if too high to hold, and −Infinity if too low. */
export function loadViterbiFilter(
  space: Workspace, { words, lanes, vectors }: ViterbiTable,
): (span: Span, leave: number) => number {
  const [table, cells] = [space.place(words), space.allocate(4 * lanes * vectors)];
  return ({ start, length }, leave) => {
    const best = space.kernels.viterbi(table, vectors, leave, start, start + length, cells);
    if (best === HIGHEST_WORD) return Infinity;
    return best - VITERBI_HALF > LOWEST_WORD ? best - VITERBI_HALF : -Infinity;
  };
}
