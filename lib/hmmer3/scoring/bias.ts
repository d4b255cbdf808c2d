// The bias filter's null model: one state emits the background, and the other the model's mean composition.
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { CODES, symbolIn } from '../kernels/striping.js';
import type { LengthModel } from './length-model.js';

const { fround, log } = Math;

const FIRST_PLAIN = fround(0.999), FIRST_BIASED = fround(0.001);

export interface BiasModel {
  /** Of each code, in the biased state. */
  odds: Float64Array;
  /** The biased state's moves: it lasts an eighth of the model's length. */
  loop: number;
  leave: number;
}

export function createBiasModel(
  alphabet: Hmmer3Alphabet, composition: Float32Array | undefined, length: number,
): BiasModel {
  const odds = new Float64Array(CODES);
  for (let code = 0; code < CODES; code++) {
    const members = alphabet.members[symbolIn(code, alphabet)];
    let own = 0, background = 0;
    for (let at = 0; at < members.length; at++) {
      own = fround(own + (composition?.[members[at]] ?? 0));
      background = fround(background + alphabet.background[members[at]]);
    }
    odds[code] = members.length > 0 ? fround(own / background) : 1;
  }
  const run = length / 8;
  return { odds, loop: fround(run / (run + 1)), leave: fround(1 / (run + 1)) };
}

/** Completes the log-odds of the residues by the score of their number. */
export function withLengthScore(logOdds: number, { loopsScore, stopScore }: LengthModel): number {
  return fround(fround(logOdds + loopsScore) + stopScore);
}

/** HMMER 3's log-odds differ from the rough ones by a few roundings to single precision for each residue. */
export const roughBiasError = (logOdds: number, residues: number): number =>
  (residues + 16) * (Math.abs(logOdds) + 8) * 2 ** -23;

/** The Forward log-odds of the residues, with every one of HMMER 3's roundings. */
export function biasLogOdds(model: BiasModel, residues: Uint8Array, { nullLoop }: LengthModel): number {
  const { odds, loop, leave } = model;
  const enter = fround(1 - nullLoop);
  let plain = FIRST_PLAIN;
  let biased = FIRST_BIASED;
  let total = 0;
  for (let at = 0; at < residues.length; at++) {
    const toPlain = at === 0 ? plain : fround(fround(plain * nullLoop) + fround(biased * leave));
    const toBiased = at === 0 ? biased : fround(fround(plain * enter) + fround(biased * loop));
    const emitted = fround(toBiased * odds[residues[at]]);
    const larger = Math.max(toPlain, emitted);
    plain = fround(toPlain / larger);
    biased = fround(emitted / larger);
    total = fround(total + fround(log(larger)));
  }
  return fround(total + fround(log(fround(plain + biased))));
}
