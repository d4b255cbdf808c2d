// Restores the sums that rounding to integer scores disturbed.
import { ALPHABETS } from '../sequences/alphabet.js';
import { normalize, sum32 } from './arithmetic.js';
import { DM, IM, MD, MM, type Model, MOVES } from './model.js';

const { fround } = Math;
const SPECIAL_PAIRS = [['nb', 'nn'], ['ec', 'ej'], ['ct', 'cc'], ['jb', 'jj']] as const;

function scale(values: Float32Array, start: number, end: number, total: number): void {
  const factor = fround(1 / total);
  for (let index = start; index < end; index++) values[index] *= factor;
}

/** Makes every distribution of the model sum to 1, in place. A state with no way out keeps its zeros. */
export function renormalize(model: Model): void {
  const { length, match, insert } = model;
  const { size } = ALPHABETS[model.alphabet];
  for (let node = 0; node < length; node++) {
    normalize(match, node * size, (node + 1) * size);
    if (node < length - 1) normalize(insert, node * size, (node + 1) * size);
  }
  renormalizeExceptEmissions(model);
}

export function renormalizeExceptEmissions(
  model: Pick<Model, 'transitions' | 'entry' | 'exit' | 'special' | 'background' | 'beginDelete'>,
): void {
  const { transitions, entry, exit, special } = model;
  const { length } = entry;
  normalize(model.background);
  for (const [leave, stay] of SPECIAL_PAIRS) {
    const pair = Float32Array.of(special[leave], special[stay]);
    normalize(pair);
    [special[leave], special[stay]] = pair;
  }

  const entering = fround(sum32(entry) + model.beginDelete);
  if (entering > 0) {
    scale(entry, 0, length, entering);
    model.beginDelete = fround(model.beginDelete / entering);
  }

  for (let node = 0; node < length - 1; node++) {
    const row = node * MOVES;
    normalize(transitions, row + IM, row + IM + 2);
    normalize(transitions, row + DM, row + DM + 2);
    const leaving = fround(sum32(transitions, row + MM, row + MD + 1) + exit[node]);
    if (leaving > 0) {
      scale(transitions, row + MM, row + MD + 1, leaving);
      exit[node] /= leaving;
    }
  }
}
