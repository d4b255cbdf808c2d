// Any model as the HMMER 3 engine and HMMER 3's files see it.
import { HMMER3_ALPHABETS } from '../sequences/hmmer3-alphabets.js';
import { normalize } from './arithmetic.js';
import { allocateCore, consensusOf, type Hmmer3Parameters } from './hmmer3-parameters.js';
import { DM, type Hmmer3Model, IM, MD, MM, type Model, MOVES, withOptionalAnnotation } from './model.js';

/**
 * What HMMER 3 makes of a HMMER 2 file: the match emissions and the moves of the core, with the background for inserts.
 * The mode, the null model, the checksum and the calibration are dropped.
 */
function coreOf(model: Model): Hmmer3Parameters {
  const { length, beginDelete, cutoffs } = model;
  const alphabet = model.alphabet === 'amino' ? 'amino' : 'dna';
  const { size, background } = HMMER3_ALPHABETS[alphabet];
  const core = allocateCore(alphabet, length);
  const { match, insert, transitions } = core;
  match.set(model.match);
  transitions.set(model.transitions.subarray(0, -MOVES), MOVES);
  transitions[MM] = 1 - beginDelete;
  transitions[MD] = beginDelete;
  for (const move of [IM, DM, length * MOVES + MM, length * MOVES + IM, length * MOVES + DM]) transitions[move] = 1;
  for (let node = 0; node <= length; node++) {
    insert.set(background, node * size);
    normalize(insert, node * size, (node + 1) * size);
    normalize(transitions, node * MOVES + MM, node * MOVES + MD + 1);
  }
  return { alphabet, cutoffs, ...core, consensus: consensusOf(alphabet, match) };
}

const views = new WeakMap<Model, Hmmer3Model>();

/** A plain object, without Plan 7's arrays. A HMMER 2 model is converted, and so has no statistics yet. */
export function asHmmer3(model: Model): Hmmer3Model {
  const known = views.get(model);
  if (known) return known;
  const { name, length, commands, sequenceCount, date, hmmer3 = coreOf(model) } = model;
  const header = withOptionalAnnotation({ name, length, commands, sequenceCount, date }, model);
  const view = Object.assign(header, { hmmer3 });
  views.set(model, view);
  return view;
}
