// A model's probabilities as the integer log-odds scores that dynamic programming adds up.
import { HmmstreamError } from '../../base/errors.js';
import { log2, LOG2_E, SCORE_SCALE, toScore } from '../../model/arithmetic.js';
import { DD, DM, MD, type Model, MOVES, type SpecialMoves } from '../../model/model.js';
import { type Alphabet, ALPHABETS } from '../../sequences/alphabet.js';

const { fround } = Math;

/** Scores in thousandths of a bit, with −Infinity for the impossible. Node k is row k − 1, as in the model. */
export interface Profile {
  model: Model;
  alphabet: Alphabet;
  length: number;
  /** A row per node, with a score for every symbol of the alphabet, degenerate ones included. */
  match: Float32Array;
  insert: Float32Array;
  transitions: Float32Array;
  /** Entries and exits, with the runs of deletes at either end of the model (its wings) folded in. */
  entry: Float32Array;
  exit: Float32Array;
  special: SpecialMoves;
}

/** Log-odds scores exist only against a null model that can emit any sequence. */
export function checkScorable({ name, background, nullLoop }: Model): void {
  if (background.every((probability) => probability > 0) && nullLoop > 0 && nullLoop < 1) return;
  throw new HmmstreamError('format', 'the null model (NULE, NULT) has a probability of 0', { record: name });
}

/** Scores the emission vector at `probabilities[from…]` into `scores[to…]`, for every symbol of the alphabet. */
export function scoreEmissions(
  model: Model, probabilities: Float32Array, from: number, scores: Float32Array, to: number,
): void {
  const { size, members } = ALPHABETS[model.alphabet];
  const { background } = model;
  const odds: number[] = [];
  for (let symbol = 0; symbol < size; symbol++) {
    const probability = probabilities[from + symbol];
    odds[symbol] = log2(fround(probability / background[symbol]));
    scores[to + symbol] = probability === 0 ? -Infinity : Math.floor(0.5 + SCORE_SCALE * odds[symbol]);
  }
  for (let symbol = size; symbol < members.length; symbol++) {
    const group = members[symbol];
    let weighted = 0;
    let weight = 0;
    for (let index = 0; index < group.length; index++) {
      weighted = fround(weighted + background[group[index]] * odds[group[index]]);
      weight = fround(weight + background[group[index]]);
    }
    scores[to + symbol] = Math.trunc(SCORE_SCALE * weighted / weight);
  }
}

function repeatsRowBefore(rows: Float32Array, row: number, size: number): boolean {
  for (let at = row * size; at < (row + 1) * size; at++) if (rows[at] !== rows[at - size]) return false;
  return true;
}

/** A row for every node, of which the first `count` have the state. */
function scoreStates(model: Model, emissions: Float32Array, count: number): Float32Array {
  const { size, symbols: { length: width } } = ALPHABETS[model.alphabet];
  const scores = new Float32Array(model.length * width).fill(-Infinity, count * width);
  for (let node = 0, row = 0; node < count; node++, row += width) {
    // Most insert states emit just what the one before does.
    if (node > 0 && repeatsRowBefore(emissions, node, size)) scores.copyWithin(row, row - width, row);
    else scoreEmissions(model, emissions, node * size, scores, row);
  }
  return scores;
}

function scoreTransitions({ length, transitions, nullLoop }: Model): Float32Array {
  const scores = new Float32Array(length * MOVES).fill(-Infinity, -MOVES);
  for (let at = 0; at < (length - 1) * MOVES; at++) {
    const emits = at % MOVES !== MD && at % MOVES !== DD;
    scores[at] = toScore(transitions[at], emits ? nullLoop : 1);
  }
  return scores;
}

const impossibleBelow = (logarithm: number): number => (logarithm <= -9999 ? -Infinity : logarithm);

function sumLogarithms(a: number, b: number): number {
  const high = Math.max(a, b);
  const low = Math.min(a, b);
  if (low === -Infinity || fround(high - low) > 50) return high;
  return fround(high + Math.log(1 + Math.exp(fround(low - high))));
}

function retractWings(model: Model, combine: (a: number, b: number) => number): Pick<Profile, 'entry' | 'exit'> {
  const { length, transitions } = model;
  const extend = (wing: number, probability: number): number => impossibleBelow(fround(wing + Math.log(probability)));
  const round = (logarithm: number): number => Math.floor(0.5 + SCORE_SCALE * LOG2_E * logarithm);
  const entry = new Float32Array(length);
  const exit = new Float32Array(length);
  const nullLoop = Math.log(model.nullLoop);

  entry[0] = round(extend(0, model.entry[0]) - nullLoop);
  for (let node = 1, wing = extend(0, model.beginDelete); node < length; node++) {
    const row = (node - 1) * MOVES;
    entry[node] = round(combine(extend(0, model.entry[node]), extend(wing, transitions[row + DM])) - nullLoop);
    wing = extend(wing, transitions[row + DD]);
  }
  for (let node = length - 2, wing = 0; node >= 0; node--) {
    const row = node * MOVES;
    exit[node] = round(combine(extend(0, model.exit[node]), extend(wing, transitions[row + MD])));
    wing = extend(wing, transitions[row + DD]);
  }
  return { entry, exit };
}

/** With `forward`, a direct entry or exit and its wing are summed; otherwise the better one stands for both. */
export function createProfile(model: Model, forward = false): Profile {
  const { length, nullLoop, special } = model;
  return {
    model,
    length,
    alphabet: ALPHABETS[model.alphabet],
    match: scoreStates(model, model.match, length),
    insert: scoreStates(model, model.insert, length - 1),
    transitions: scoreTransitions(model),
    ...retractWings(model, forward ? sumLogarithms : Math.max),
    special: {
      nb: toScore(special.nb),
      nn: toScore(special.nn, nullLoop),
      ec: toScore(special.ec),
      ej: toScore(special.ej),
      ct: toScore(special.ct, fround(1 - nullLoop)),
      cc: toScore(special.cc, nullLoop),
      jb: toScore(special.jb),
      jj: toScore(special.jj, nullLoop),
    },
  };
}
