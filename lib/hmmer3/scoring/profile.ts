// A model as log-odds scores in nats, configured for local alignment (Eddy 2008). Inserts score 0.
// The roundings to single precision are HMMER 3's: the filters' integer tables depend on them.
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { DM, MI, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { logRatios, weightedSum } from '../kernels/conversions.js';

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

type Core = Pick<Hmmer3Parameters, 'alphabet' | 'match' | 'transitions'>;

/** For each node from 1, the chance that a path through the whole model uses its match state. */
export function occupancies({ transitions }: Pick<Core, 'transitions'>): Float32Array {
  const result = new Float32Array(transitions.length / MOVES - 1);
  result[0] = transitions[MM] + transitions[MI];
  for (let node = 1; node < result.length; node++) {
    const at = node * MOVES;
    const staying = fround(result[node - 1] * fround(transitions[at + MM] + transitions[at + MI]));
    result[node] = staying + (1 - result[node - 1]) * transitions[at + DM];
  }
  return result;
}

function entryScores(parameters: Core): Float32Array {
  const used = occupancies(parameters);
  let total = 0;
  for (let node = 0; node < used.length; node++) total = fround(total + fround(used[node] * (used.length - node)));
  for (let node = 0; node < used.length; node++) used[node] /= total;
  return logRatios(used);
}

/** A degenerate symbol scores the mean of its members' scores, weighted by the background. */
export function matchScores({ size, members, background }: Hmmer3Alphabet, emissions: Float32Array): Float32Array {
  const length = emissions.length / size;
  const standard = logRatios(emissions, background);
  const scores = new Float32Array(members.length * length).fill(-Infinity);
  scores.set(standard);
  members.forEach((symbols, symbol) => {
    if (symbol < size || symbols.length === 0) return;
    const weight = symbols.reduce((sum, member) => fround(sum + background[member]), 0);
    const sums = weightedSum(standard, length, symbols, background);
    for (let node = 0; node < length; node++) scores[symbol * length + node] = sums[node] / weight;
  });
  return scores;
}

export function createProfile(parameters: Core): Profile {
  const alphabet = HMMER3_ALPHABETS[parameters.alphabet];
  const length = parameters.match.length / alphabet.size;
  const transitions = logRatios(parameters.transitions.subarray(MOVES)).fill(-Infinity, -MOVES);
  const match = matchScores(alphabet, parameters.match);
  return { length, alphabet, match, entry: entryScores(parameters), transitions };
}
