// A profile's scores as the filters have them: in thirds of a bit for MSV, and in 1/500 bit for Viterbi (Eddy 2011).
import { type Scratch, withScratch } from '../kernels/conversions.js';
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
  return withScratch((scratch) => {
    const costs = scratch.placeWords(match, MSV_SCALE);
    const bias = scratch.kernels.toCosts(costs, match.length, alphabet.size * length);
    return { bias, entryCost: msvEntryCost(length), costs: new Uint8Array(scratch.copy(costs, match.length)) };
  });
}

/** Laid out as in the profile. */
export type ViterbiScores = Record<'match' | 'entry' | 'transitions', Int16Array>;

/** Gives their addresses. */
export function placeViterbiScores(scratch: Scratch, profile: Profile): Record<keyof ViterbiScores, number> {
  const place = (scores: Float32Array): number => scratch.placeWords(scores, VITERBI_SCALE);
  const transitions = place(profile.transitions);
  scratch.kernels.chargeForInserts(transitions, profile.length);
  return { match: place(profile.match), entry: place(profile.entry), transitions };
}

export function viterbiScores(profile: Profile): ViterbiScores {
  return withScratch((scratch) => {
    const addresses = placeViterbiScores(scratch, profile);
    const words = (name: keyof ViterbiScores): Int16Array =>
      new Int16Array(scratch.copy(addresses[name], 2 * profile[name].length));
    return { match: words('match'), entry: words('entry'), transitions: words('transitions') };
  });
}
