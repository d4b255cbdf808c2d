// A profile's scores as odds, for Forward and Backward.
//
// Paths are sampled by comparing random numbers with these, so the last bit can decide a domain's ends. Hence the
// exponential is not Math.exp, but the single-precision polynomial that HMMER 3 has.
import { toOdds } from '../kernels/conversions.js';
import type { Profile } from './profile.js';

/** A profile with odds in place of its scores. */
export type Odds = Profile;

export function createOdds(profile: Profile): Odds {
  const { match, entry, transitions } = profile;
  return { ...profile, match: toOdds(match), entry: toOdds(entry), transitions: toOdds(transitions) };
}
