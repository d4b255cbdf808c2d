// A model as log-odds scores in nats, configured for local alignment (Eddy 2008). Inserts score 0.
// The roundings to single precision are HMMER 3's: the filters' integer tables depend on them.
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { type Scratch, withScratch } from '../kernels/conversions.js';

const { fround } = Math;

/** Node k, counted from 1, is at place k − 1. */
export interface Profile {
  length: number;
  alphabet: Hmmer3Alphabet;
  /** For each of the alphabet's symbols, a row with a score per node; −∞ for blanks. */
  match: Float32Array;
  /** Begin state to each match state. Leaving any match or delete state for the end state is free. */
  entry: Float32Array;
  /** A row of seven moves per node. Those of the last node are −∞. */
  transitions: Float32Array;
}

export type Core = Pick<Hmmer3Parameters, 'alphabet' | 'match' | 'transitions'>;

/** For each node from 1, the chance that a path through the whole model uses its match state. */
export function occupancies({ transitions }: Pick<Core, 'transitions'>): Float32Array {
  const nodes = transitions.length / MOVES - 1;
  return withScratch((scratch) => {
    const used = scratch.allocate(4 * nodes);
    scratch.kernels.occupancies(scratch.place(transitions), nodes, used);
    return new Float32Array(scratch.copy(used, 4 * nodes));
  });
}

/** A degenerate symbol scores the mean of its members' scores, weighted by the background. */
export function putMatchScores(scratch: Scratch, to: number, alphabet: Hmmer3Alphabet, emissions: Float32Array): void {
  const { size, members, background } = alphabet;
  const { kernels } = scratch;
  const length = emissions.length / size;
  const from = scratch.place(emissions);
  for (let symbol = 0; symbol < members.length; symbol++) {
    const row = to + 4 * length * symbol;
    if (symbol < size) {
      kernels.logRatios(from + 4 * symbol, 4 * size, length, background[symbol], row);
    } else if (members[symbol].length === 0) {
      scratch.floats.fill(-Infinity, row / 4, row / 4 + length);
    } else {
      const sums = scratch.allocateZeros(4 * length);
      let weight = 0;
      for (const member of members[symbol]) {
        kernels.addWeighted(sums, to + 4 * length * member, 4 * length, background[member]);
        weight = fround(weight + background[member]);
      }
      kernels.divide(sums, length, weight, row);
    }
  }
}

/** `allocate` gives the array that is to hold the scores. */
export function createProfileIn(allocate: (count: number) => Float32Array, core: Core): Profile {
  const alphabet = HMMER3_ALPHABETS[core.alphabet];
  const length = core.match.length / alphabet.size;
  const entryAt = alphabet.members.length * length;
  const movesAt = entryAt + length;
  const scores = allocate(movesAt + MOVES * length);
  withScratch((scratch) => {
    const { kernels } = scratch;
    const to = scratch.allocate(scores.byteLength);
    const [moves, entries] = [scratch.place(core.transitions), scratch.allocate(4 * length)];
    putMatchScores(scratch, to, alphabet, core.match);
    kernels.occupancies(moves, length, entries);
    kernels.toEntries(entries, length);
    kernels.logRatios(entries, 4, length, 1, to + 4 * entryAt);
    kernels.logRatios(moves + 4 * MOVES, 4, MOVES * (length - 1), 1, to + 4 * movesAt);
    scores.set(scratch.floats.subarray(to / 4, to / 4 + scores.length));
  });
  return {
    length, alphabet, match: scores.subarray(0, entryAt), entry: scores.subarray(entryAt, movesAt),
    transitions: scores.subarray(movesAt).fill(-Infinity, -MOVES),
  };
}

export const createProfile = (core: Core): Profile => createProfileIn((count) => new Float32Array(count), core);
