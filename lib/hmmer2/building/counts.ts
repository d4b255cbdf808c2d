// Counts the emissions and moves of the training paths.
import type { TracedSequence } from '../../alignment/layout.js';
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '../../model/model.js';
import type { Alphabet } from '../../sequences/alphabet.js';
import { countResidue } from '../../training/rows.js';

export type TrainingSequence = TracedSequence & Required<Pick<TracedSequence, 'path'>>;

/** Laid out as a model's probabilities are. */
export interface Counts {
  match: Float64Array;
  insert: Float64Array;
  transitions: Float64Array;
  /** The paths that begin with the first match state, and with the first delete state. */
  beginMatch: number;
  beginDelete: number;
}

/** The move between two states, given as their letters. */
export function moveBetween(from: string, to: string): number {
  if (from === 'M') return to === 'M' ? MM : to === 'I' ? MI : MD;
  if (from === 'I') return to === 'M' ? IM : II;
  return to === 'M' ? DM : DD;
}

export function countPaths(
  sequences: readonly TrainingSequence[], weights: readonly number[], alphabet: Alphabet, length: number,
): Counts {
  const { size } = alphabet;
  const [match, insert, transitions] = [size, size, MOVES].map((width) => new Float64Array(width * length));
  const counts = { match, insert, transitions, beginMatch: 0, beginDelete: 0 };
  sequences.forEach(({ residues, path: { states, modelFrom, sequenceFrom } }, index) => {
    const weight = weights[index];
    if (modelFrom === 1) counts[states[0] === 'M' ? 'beginMatch' : 'beginDelete'] += weight;
    for (let step = 0, row = modelFrom - 1, position = sequenceFrom - 1; step < states.length; step++) {
      const state = states[step];
      if (step > 0) transitions[row * MOVES + moveBetween(states[step - 1], state)] += weight;
      if (step > 0 && state !== 'I') row++;
      if (state === 'D') continue;
      countResidue(alphabet, residues.charCodeAt(position++), weight, state === 'M' ? match : insert, row * size);
    }
  });
  return counts;
}
