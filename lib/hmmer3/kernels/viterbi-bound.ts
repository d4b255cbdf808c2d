// The table and the driver of assembly/viterbi-bound.ts.
import {
  HIGHEST_WORD, LOWEST_WORD, placeViterbiScores, VITERBI_HALF, VITERBI_ZERO,
} from '../scoring/integer-scores.js';
import { leastClosing, type LengthModel } from '../scoring/length-model.js';
import type { Profile } from '../scoring/profile.js';
import { withScratch } from './conversions.js';
import { CODES, codeTable } from './striping.js';
import type { Span, Workspace } from './workspace.js';

const HEAD_VECTORS = 3, NODE_VECTORS = 5;
/** The places of a target's words. */
const START = 0, END = 1, REPAYS = 2, ENOUGH = 3, MAY_REACH = 4, TARGET_WORDS = 5;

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

/** A target, and the score in nats that it needs. */
export interface BoundQuery {
  span: Span;
  target: LengthModel;
  nats: number;
}

/** Returns a function that gives false only where the Viterbi filter's score would be under `nats`. */
export function loadViterbiBound(
  space: Workspace, { words: numbers, lanes, vectors, shift, origin, highestStop }: ViterbiBound,
): (queries: readonly BoundQuery[]) => boolean[] {
  const table = space.place(numbers), cells = space.allocate(4 * lanes * vectors);
  const unit = 2 ** shift;
  const cellOf = (overBegin: number): number => Math.min(origin + Math.floor(overBegin / unit), HIGHEST_WORD);
  return (queries) => space.scoped(() => {
    const targets = space.allocate(4 * TARGET_WORDS * queries.length);
    const { words } = space;
    for (let index = 0, at = targets / 4; index < queries.length; index++, at += TARGET_WORDS) {
      const { span, target, nats } = queries[index];
      const leave = target.viterbiLeave, closing = leastClosing(nats, target);
      const repays = cellOf(VITERBI_HALF - leave);
      // The filter passes a score that is too high to hold.
      const wanted = cellOf(Math.min(closing + VITERBI_HALF, HIGHEST_WORD) - VITERBI_ZERO - leave);
      // Every cell is over the lowest word.
      const enough = Math.max(repays > highestStop ? Math.min(wanted, highestStop) : wanted, LOWEST_WORD + 1);
      words[at + START] = span.start;
      words[at + END] = span.start + span.length;
      words[at + REPAYS] = repays;
      words[at + ENOUGH] = enough;
    }
    space.kernels.viterbiMayReach(table, vectors, targets, queries.length, cells);
    return queries.map((_, index) => words[targets / 4 + TARGET_WORDS * index + MAY_REACH] === 1);
  });
}
