// The table and the driver of assembly/viterbi.ts.
import { MOVES } from '../../model/model.js';
import { HIGHEST_WORD, LOWEST_WORD, placeViterbiScores, VITERBI_HALF } from '../scoring/integer-scores.js';
import type { Profile } from '../scoring/profile.js';
import { withScratch } from './conversions.js';
import { CODES, codeTable } from './striping.js';
import type { Span, Workspace } from './workspace.js';

export interface ViterbiTable {
  words: Int16Array;
  lanes: number;
  vectors: number;
}

export function createViterbiTable(profile: Profile, vectorBytes: number): ViterbiTable {
  const lanes = vectorBytes / 2;
  const vectors = Math.ceil(profile.length / lanes);
  const bytes = vectorBytes * (1 + vectors * (1 + MOVES + CODES));
  return withScratch((scratch) => {
    const { match, entry, transitions } = placeViterbiScores(scratch, profile);
    const [table, codes] = [scratch.allocate(bytes), scratch.place(codeTable(profile.alphabet))];
    scratch.kernels.putViterbiTable(table, lanes, vectors, match, entry, transitions, profile.length, codes);
    return { words: new Int16Array(scratch.copy(table, bytes)), lanes, vectors };
  });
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
