// The weighted counts of the emissions and moves on the rows' paths. They are single-precision, as HMMER 3's are.
import type { TracedSequence } from '../../alignment/layout.js';
import { allocateCore, type Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet, type Hmmer3AlphabetName } from '../../sequences/hmmer3-alphabets.js';

const { fround } = Math;

/** Counts or probabilities. */
export type Nodes = Pick<Hmmer3Parameters, 'alphabet' | 'match' | 'insert' | 'transitions'>;

const MATCH = 'M'.charCodeAt(0), INSERT = 'I'.charCodeAt(0), DELETE = 'D'.charCodeAt(0);
/** Before the first state of a row whose start is missing. */
const NOWHERE = 0;

export function nodeCount({ transitions }: Nodes): number {
  return transitions.length / MOVES - 1;
}

export function emptyNodes(alphabet: Hmmer3AlphabetName, length: number): Nodes {
  return { alphabet, ...allocateCore(alphabet, length) };
}

function moveBetween(from: number, to: number): number {
  if (from === MATCH) return to === MATCH ? MM : to === INSERT ? MI : MD;
  if (from === INSERT) return to === MATCH ? IM : II;
  return to === MATCH ? DM : DD;
}

export function countSymbol(
  { size, members }: Hmmer3Alphabet, code: number, weight: number, counts: Float32Array, row: number,
): void {
  if (code < size) counts[row * size + code] += weight;
  else for (const symbol of members[code]) counts[row * size + symbol] += fround(weight / members[code].length);
}

/**
 * Adds a path from the begin state to the end state. Where an end of the row is missing, the path counts only from its
 * first match state, or up to its last, whose emission HMMER 3 leaves out as well.
 */
export function countPath(counts: Nodes, sequence: TracedSequence, rowWeight: number): void {
  const { residues, path, missingStart, missingEnd } = sequence;
  if (!path) return;
  const { match, insert, transitions } = counts;
  const alphabet = HMMER3_ALPHABETS[counts.alphabet];
  const { codes } = alphabet;
  const weight = fround(rowWeight);
  const { states } = path;
  const first = missingStart ? Math.max(states.indexOf('M'), 0) : 0;
  const last = missingEnd ? states.lastIndexOf('M') : -1;
  let previous = missingStart ? NOWHERE : MATCH;
  let node = path.modelFrom - 1;
  for (let step = 0, residue = 0; step < states.length; step++) {
    const state = states.charCodeAt(step);
    if (previous !== NOWHERE) transitions[node * MOVES + moveBetween(previous, state)] += weight;
    if (step === last) return;
    if (state !== INSERT) node++;
    if (step >= first) {
      if (state === MATCH) countSymbol(alphabet, codes[residues.charCodeAt(residue)], weight, match, node - 1);
      else if (state === INSERT) countSymbol(alphabet, codes[residues.charCodeAt(residue)], weight, insert, node);
      previous = state;
    }
    if (state !== DELETE) residue++;
  }
  if (!missingEnd && previous !== NOWHERE) transitions[node * MOVES + moveBetween(previous, MATCH)] += weight;
}

/** Counts the inner inserts as if their mean length were at most `longest`. */
export function limitInserts({ transitions }: Nodes, longest: number): void {
  for (let row = MOVES; row < transitions.length - MOVES; row += MOVES) {
    transitions[row + II] = Math.min(transitions[row + II], longest * transitions[row + MI]);
  }
}
