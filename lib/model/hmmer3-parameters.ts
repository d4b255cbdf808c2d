// A model as HMMER 3 has it: the core probabilities, without Plan 7's flanking states, which a search sets itself.
import { HMMER3_ALPHABETS, type Hmmer3AlphabetName } from '../sequences/hmmer3-alphabets.js';
import type { Calibration, Cutoff, CutoffName } from './significance.js';

/** Where the scores of random sequences lie. For `forward`, `mu` is τ, the start of the exponential tail. */
export type ScoreStatistics = Record<'msv' | 'viterbi' | 'forward', Calibration>;

/** Every probability is a single-precision value. Treat it as immutable: worker threads share its arrays. */
export interface Hmmer3Parameters {
  alphabet: Hmmer3AlphabetName;
  /** A row of 20 or 4 emissions for each node from 1: node k is row k − 1. */
  match: Float32Array;
  /** A row for each node from 0, the begin node: node k is row k. */
  insert: Float32Array;
  /** Likewise from node 0, with seven moves to a row: MM, MI, MD, IM, II, DM, DD. */
  transitions: Float32Array;
  /** The mean emissions (COMPO). */
  composition?: Float32Array;
  /** A letter per node (CONS). For a file without them, the reader makes them up. */
  consensus: string;
  /** A character per node (MM): `m` where it is masked. */
  mask?: string;
  /** A character per node, which only binary files can hold. */
  accessibility?: string;
  statistics?: ScoreStatistics;
  /** Unrounded, unlike the model's own. */
  cutoffs: Partial<Record<CutoffName, Cutoff>>;
  /** The longest likely match (MAXL). */
  maxLength?: number;
  /** The effective number of sequences (EFFN). */
  effectiveCount?: number;
  /** Of the training alignment, unsigned (CKSUM). */
  checksum?: number;
}

/** The three arrays of the nodes, laid out as in the parameters. */
export type CoreArrays<Values = Float32Array> = Record<'match' | 'insert' | 'transitions', Values>;

const MOVES_PER_NODE = 7;

/** The three arrays as views of a block that has them end to end, as a binary file does. */
export function splitCore(alphabet: Hmmer3AlphabetName, length: number, block: Float32Array): CoreArrays {
  const { size } = HMMER3_ALPHABETS[alphabet];
  const [insertAt, movesAt] = [size * length, size * (2 * length + 1)];
  return {
    match: block.subarray(0, insertAt), insert: block.subarray(insertAt, movesAt), transitions: block.subarray(movesAt),
  };
}

/** Zeroed arrays, or copies of `source`, over one block. */
export function allocateCore(alphabet: Hmmer3AlphabetName, length: number, source?: CoreArrays): CoreArrays {
  const { size } = HMMER3_ALPHABETS[alphabet];
  const block = new Float32Array(size * length + (size + MOVES_PER_NODE) * (length + 1));
  const core = splitCore(alphabet, length, block);
  if (source) for (const key of ['match', 'insert', 'transitions'] as const) core[key].set(source[key]);
  return core;
}

/** Each node's most probable residue, the first on a tie; in upper case if it is highly conserved. */
export function consensusOf(alphabet: Hmmer3AlphabetName, match: Float32Array): string {
  const { size, symbols } = HMMER3_ALPHABETS[alphabet];
  const conserved = alphabet === 'amino' ? 0.5 : Math.fround(0.9);
  const letters = Buffer.alloc(match.length / size);
  for (let row = 0; row < match.length; row += size) {
    let best = row;
    for (let at = row + 1; at < row + size; at++) if (match[at] > match[best]) best = at;
    const symbol = symbols[best - row];
    letters[row / size] = (match[best] >= conserved ? symbol : symbol.toLowerCase()).charCodeAt(0);
  }
  return letters.toString('latin1');
}
