// A profile's scores as the filters have them: in thirds of a bit for MSV, and in 1/500 bit for Viterbi (Eddy 2011).
import { II, MOVES } from '../../model/model.js';
import { toWords } from '../kernels/conversions.js';
import type { Profile } from './profile.js';

const { fround, log, max, min, round } = Math;

/** Units per nat. */
export const MSV_SCALE = fround(3 / Math.LN2);
export const VITERBI_SCALE = fround(500 / Math.LN2);
/** What stands for a score of 0, and the cost of halving a probability, as the end state does. */
export const MSV_ZERO = 190, MSV_HALF = 3;
export const VITERBI_ZERO = 12_000, VITERBI_HALF = 500;
export const LOWEST_WORD = -32_768, HIGHEST_WORD = 32_767;

const roundAwayFromZero = (value: number): number => (value < 0 ? 0 - round(-value) : round(value));

export function toMsvUnits(nats: number): number {
  return roundAwayFromZero(fround(MSV_SCALE * nats));
}

export function toViterbiUnits(nats: number): number {
  return max(LOWEST_WORD, min(HIGHEST_WORD, roundAwayFromZero(fround(VITERBI_SCALE * nats))));
}

export interface MsvScores {
  /** The best match score, from which `costs` are counted down. */
  bias: number;
  /** Entry is equally likely at every node. */
  entryCost: number;
  /** Laid out as the profile's `match`; at most 255. */
  costs: Uint8Array;
}

export function msvEntryCost(length: number): number {
  return 0 - toMsvUnits(fround(log(fround(2 / fround(length * (length + 1))))));
}

export function msvScores({ length, alphabet, match }: Profile): MsvScores {
  const units = toWords(match, MSV_SCALE);
  let bias = 0;
  for (let at = 0; at < alphabet.size * length; at++) bias = max(bias, units[at]);
  const costs = new Uint8Array(units.length);
  for (let at = 0; at < units.length; at++) costs[at] = min(255, bias - units[at]);
  return { bias, entryCost: msvEntryCost(length), costs };
}

/** Laid out as in the profile. */
export type ViterbiScores = Record<'match' | 'entry' | 'transitions', Int16Array>;

export function viterbiScores(profile: Profile): ViterbiScores {
  const transitions = toWords(profile.transitions, VITERBI_SCALE);
  // An insert that cost nothing could go on for ever.
  for (let at = II; at < transitions.length; at += MOVES) transitions[at] = min(transitions[at], -1);
  return { match: toWords(profile.match, VITERBI_SCALE), entry: toWords(profile.entry, VITERBI_SCALE), transitions };
}
