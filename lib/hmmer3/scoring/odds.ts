// A profile's scores as odds, for Forward and Backward.
//
// Paths are sampled by comparing random numbers with these, so the last bit can decide a domain's ends. Hence the
// exponential is not Math.exp, but the single-precision one that HMMER 3 has: the polynomial of Moshier's Cephes.
import type { Profile } from './profile.js';

const { fround } = Math;

const UNDERFLOW = fround(-88.37626);
const LOG2_E = fround(1.44269504);
/** ln 2 in two parts, of which the first can be multiplied exactly. */
const LN_2_HIGH = 0.693359375, LN_2_LOW = fround(-2.12194440e-4);
const COEFFICIENTS = Float32Array.of(
  1.9875691500e-4, 1.3981999507e-3, 8.3334519073e-3, 4.1665795894e-2, 0.16666665459, 0.50000001201,
);
const LOWEST_POWER = -126;
const POWERS_OF_TWO = Float64Array.from({ length: 255 }, (_, place) => 2 ** (LOWEST_POWER + place));

export function toOdds(score: number): number {
  if (score <= UNDERFLOW) return 0;
  const power = Math.floor(fround(fround(score * LOG2_E) + 0.5));
  const rest = fround(fround(score - fround(power * LN_2_HIGH)) - fround(power * LN_2_LOW));
  let sum = COEFFICIENTS[0];
  for (let at = 1; at < COEFFICIENTS.length; at++) sum = fround(fround(sum * rest) + COEFFICIENTS[at]);
  const mantissa = fround(fround(fround(sum * fround(rest * rest)) + rest) + 1);
  return power < LOWEST_POWER ? 0 : fround(mantissa * POWERS_OF_TWO[power - LOWEST_POWER]);
}

/** A profile with odds in place of its scores. */
export type Odds = Profile;

function allToOdds(scores: Float32Array): Float32Array {
  const odds = new Float32Array(scores.length);
  for (let at = 0; at < scores.length; at++) odds[at] = toOdds(scores[at]);
  return odds;
}

export function createOdds(profile: Profile): Odds {
  const { match, entry, transitions } = profile;
  return { ...profile, match: allToOdds(match), entry: allToOdds(entry), transitions: allToOdds(transitions) };
}
