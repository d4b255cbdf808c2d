// A Plan 7 profile hidden Markov model (Eddy 1998), as probabilities.
import { ALPHABETS, type AlphabetName } from '../sequences/alphabet.js';
import type { Hmmer3Parameters } from './hmmer3-parameters.js';
import type { Calibration, Cutoff, CutoffName } from './significance.js';

export type { Calibration, Cutoff, CutoffName };

/** The places of a node's seven moves in `transitions`: match, insert or delete state to the next. */
export const MM = 0, MI = 1, MD = 2, IM = 3, II = 4, DM = 5, DD = 6;
export const MOVES = 7;

/** The moves of the flanking states N and C, the end state E and the joining state J. */
export interface SpecialMoves {
  nb: number;
  nn: number;
  ec: number;
  ej: number;
  ct: number;
  cc: number;
  jb: number;
  jj: number;
}

/** Per-node probabilities. Node k, counted from 1, is row k − 1. The last node's inserts and moves are 0. */
export interface NodeProbabilities {
  /** A row of 20 or 4 emissions per node. */
  match: Float32Array;
  insert: Float32Array;
  /** A row of seven moves per node: MM, MI, MD, IM, II, DM, DD. */
  transitions: Float32Array;
  /** Begin state to each match state. */
  entry: Float32Array;
  /** Each match state to the end state. */
  exit: Float32Array;
}

/** Treat a model as immutable: worker threads share its arrays. Every probability is a single-precision value. */
export interface Model extends NodeProbabilities {
  name: string;
  accession?: string;
  description?: string;
  /** The name of its file, without the ending. Set only if a table of cutoffs knows the model by no other. */
  alias?: string;
  alphabet: AlphabetName;
  /** The number of nodes. */
  length: number;
  /** Begin state to the first delete state. */
  beginDelete: number;
  special: SpecialMoves;
  /** The null model's emissions, and the probability of its loop. */
  background: Float32Array;
  nullLoop: number;
  calibration?: Calibration;
  cutoffs: Partial<Record<CutoffName, Cutoff>>;
  /** The RF annotation, a character per node. */
  reference?: string;
  /** The CS annotation, a character per node. */
  structure?: string;
  /** Each node's column, from 1, in the training alignment. */
  map?: Int32Array;
  /** The COM lines. */
  commands: string[];
  sequenceCount: number;
  date: string;
  checksum: number;
  /** Set on a model converted from a HMMER 3 file, whose cutoffs were chosen for other scores. */
  origin?: 'hmmer3';
  /** The model as HMMER 3 has it, if it came from a HMMER 3 file or was built by that engine. */
  hmmer3?: Hmmer3Parameters;
}

/** Zeroed arrays over one block. It is not shared memory, which V8 does not count, and so would let lie. */
export function allocateNodes(alphabet: AlphabetName, length: number): NodeProbabilities {
  const { size } = ALPHABETS[alphabet];
  const block = new Float32Array(length * (2 * size + MOVES + 2));
  let used = 0;
  const take = (perNode: number): Float32Array => block.subarray(used, used += perNode * length);
  return { match: take(size), insert: take(size), transitions: take(MOVES), entry: take(1), exit: take(1) };
}

/** The model without its HMMER 3 parameters: all that the HMMER 2 engine uses. */
export function asHmmer2(model: Model): Model {
  if (!model.hmmer3) return model;
  const plain = { ...model };
  delete plain.hmmer3;
  return plain;
}

/** A copy whose probabilities may be changed. It has no HMMER 3 parameters, since they would not follow. */
export function copyModel(model: Model): Model {
  const nodes = allocateNodes(model.alphabet, model.length);
  for (const key of Object.keys(nodes) as (keyof NodeProbabilities)[]) nodes[key].set(model[key]);
  return { ...asHmmer2(model), ...nodes, special: { ...model.special }, background: model.background.slice() };
}

/** All of a model that the HMMER 3 engine and HMMER 3's files use. */
export interface Hmmer3Model extends Pick<
  Model,
  'name' | 'accession' | 'description' | 'length' | 'reference' | 'structure' | 'map' | 'commands' | 'sequenceCount'
  | 'date' | 'alias'
> {
  hmmer3: Hmmer3Parameters;
}

const OPTIONAL_ANNOTATION = ['accession', 'description', 'map', 'reference', 'structure', 'alias'] as const;
type OptionalAnnotation = Pick<Model, typeof OPTIONAL_ANNOTATION[number]>;

/** Adds those of the optional fields that both HMMERs know, and `model` has. One that it loads when read stays so. */
export function withOptionalAnnotation<Target extends object>(
  target: Target, model: OptionalAnnotation,
): Target & OptionalAnnotation {
  for (const key of OPTIONAL_ANNOTATION) {
    const isLazy = Object.getOwnPropertyDescriptor(model, key)?.get !== undefined;
    if (isLazy) Object.defineProperty(target, key, { enumerable: true, configurable: true, get: () => model[key] });
    else if (model[key] !== undefined) (target as Record<string, unknown>)[key] = model[key];
  }
  return target;
}
