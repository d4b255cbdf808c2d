// Scores a training sequence along its given path, step by step.
import { SCORE_SCALE, toScore } from '../../model/arithmetic.js';
import { MOVES } from '../../model/model.js';
import type { Profile } from '../model/profile.js';
import { moveBetween, type TrainingSequence } from './counts.js';

/**
 * Told of a state, with its node and the position of its residue (each from 1, or 0 for none),
 * and the scores of its emission and of the move out of it.
 */
export type StepVisitor = (state: string, node: number, position: number, emission: number, move: number) => void;

/** Visits every state from S to T. */
export function visitSteps(profile: Profile, { residues, path }: TrainingSequence, visit: StepVisitor): void {
  const { special, alphabet: { codes, symbols } } = profile;
  const { states, modelFrom, sequenceFrom, sequenceTo } = path;
  const flank = (state: string, from: number, to: number, stay: number, leave: number): void => {
    for (let position = from - 1; position <= to; position++) {
      visit(state, 0, position < from ? 0 : position, 0, position < to ? stay : leave);
    }
  };
  visit('S', 0, 0, 0, 0);
  flank('N', 1, sequenceFrom - 1, special.nn, special.nb);
  visit('B', 0, 0, 0, states[0] === 'M' ? profile.entry[modelFrom - 1] : toScore(profile.model.beginDelete));
  for (let step = 0, row = modelFrom - 2, position = sequenceFrom - 1; step < states.length; step++) {
    const state = states[step];
    if (state !== 'I') row++;
    const leaving = state === 'M' ? profile.exit[row] : 0;
    const move = step + 1 < states.length
      ? profile.transitions[row * MOVES + moveBetween(state, states[step + 1])]
      : leaving;
    if (state === 'D') {
      visit(state, row + 1, 0, 0, move);
    } else {
      const emissions = state === 'M' ? profile.match : profile.insert;
      const emission = emissions[row * symbols.length + codes[residues.charCodeAt(position)]];
      visit(state, row + 1, ++position, emission, move);
    }
  }
  visit('E', 0, 0, 0, special.ec);
  flank('C', sequenceTo + 1, residues.length, special.cc, special.ct);
  visit('T', 0, 0, 0, 0);
}

/** In bits. */
export function scoreTrainingPath(profile: Profile, sequence: TrainingSequence): number {
  let total = 0;
  visitSteps(profile, sequence, (_state, _node, _position, emission, move) => total += emission + move);
  return total / SCORE_SCALE;
}
