// The table and the driver of assembly/viterbi-bound.ts.
import {
  HIGHEST_WORD, LOWEST_WORD, placeViterbiScores, VITERBI_HALF, VITERBI_ZERO,
} from '../scoring/integer-scores.js';
import type { Profile } from '../scoring/profile.js';
import { withScratch } from './conversions.js';
import { CODES, codeTable } from './striping.js';
import type { Span, Workspace } from './workspace.js';

const HEAD_VECTORS = 3, NODE_VECTORS = 5;

export interface ViterbiBound {
  words: Int16Array;
  lanes: number;
  vectors: number;
  /** A score over B, shifted right by `shift` and added to `origin`, is a cell. */
  shift: number;
  origin: number;
  highestStop: number;
}

export function createViterbiBound(profile: Profile, vectorBytes: number): ViterbiBound {
  const lanes = vectorBytes / 2;
  const vectors = Math.ceil(profile.length / lanes);
  const bytes = vectorBytes * (HEAD_VECTORS + vectors * (NODE_VECTORS + CODES));
  return withScratch((scratch) => {
    const { match, entry, transitions } = placeViterbiScores(scratch, profile);
    const [table, codes] = [scratch.allocate(bytes), scratch.place(codeTable(profile.alphabet))];
    const [constants, scale] = [scratch.allocate(vectorBytes * vectors), scratch.allocate(12)];
    scratch.kernels.putViterbiBound(
      table, lanes, vectors, match, entry, transitions, profile.length, codes, constants, scale,
    );
    const word = (at: number): number => scratch.words[scale / 4 + at] | 0;
    const words = new Int16Array(scratch.copy(table, bytes));
    return { words, lanes, vectors, shift: word(0), origin: word(1), highestStop: word(2) };
  });
}

/** Returns a function that gives false only if the Viterbi filter's final C state would be under `closing`. */
export function loadViterbiBound(
  space: Workspace, { words, lanes, vectors, shift, origin, highestStop }: ViterbiBound,
): (span: Span, leave: number, closing: number) => boolean {
  const [table, cells] = [space.place(words), space.allocate(4 * lanes * vectors)];
  const cellOf = (overBegin: number): number => Math.min(origin + Math.floor(overBegin / 2 ** shift), HIGHEST_WORD);
  return ({ start, length }, leave, closing) => {
    const repays = cellOf(VITERBI_HALF - leave);
    // The filter passes a score that is too high to hold.
    const wanted = cellOf(Math.min(closing + VITERBI_HALF, HIGHEST_WORD) - VITERBI_ZERO - leave);
    const enough = repays > highestStop ? Math.min(wanted, highestStop) : wanted;
    if (enough <= LOWEST_WORD) return true;
    return space.kernels.viterbiMayReach(table, vectors, repays, enough, start, start + length, cells) !== 0;
  };
}
