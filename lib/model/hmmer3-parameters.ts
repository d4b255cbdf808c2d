// A model as HMMER 3 has it: the core probabilities, without Plan 7's flanking states, which a search sets itself.
import type { Hmmer3AlphabetName } from '../sequences/hmmer3-alphabets.js';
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
