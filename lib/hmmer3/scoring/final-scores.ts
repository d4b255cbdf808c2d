// From the Forward scores of a target and of its envelopes to bit scores, with or without the composition correction.
import type { Comparison, RawScore, ScoredDomain } from '../../results/records.js';
import { lengthModel } from './length-model.js';
import { toBits } from './pvalues.js';

const { abs, exp, floor, fround, log, max } = Math;

/** The prior odds of the null model that has the domain's own composition are 1 to 256. */
const LOG_PRIOR = log(1 / 256);
const NEGLIGIBLE_BEYOND = fround(15.7);

/** ln(1 + prior · e^correction), from a table with steps of 0.001 as in HMMER 3. */
function penalty(correction: number): number {
  const logOdds = fround(correction + LOG_PRIOR);
  if (abs(logOdds) >= NEGLIGIBLE_BEYOND) return max(0, logOdds);
  return fround(max(0, logOdds) + fround(log(1 + exp(-floor(fround(1000 * abs(logOdds))) / 1000))));
}

type Scored = Required<Pick<Comparison, 'score' | 'null2' | 'domains'>>;

const envelopeLength = ({ envelopeFrom = 0, envelopeTo = 0 }: ScoredDomain): number => envelopeTo - envelopeFrom + 1;

export function finalScores(domains: ScoredDomain[], raw: RawScore[], length: number, corrects: boolean): Scored {
  const { nullScore, round } = lengthModel(length);
  const [whole, ...envelopes] = raw;
  const withFlanks = (forward: number, residues: number): number =>
    fround(forward + (length - residues) * log(round(length / (length + 3))));
  const penaltyOf = (correction: number): number => (corrects ? penalty(correction) : 0);
  const bits = ([forward, correction]: RawScore): number => toBits(forward, fround(nullScore + penaltyOf(correction)));

  // The domains that outscore their own corrections may together do better than the whole, which has every region's.
  const sum = { forward: 0, correction: 0, residues: 0 };
  envelopes.forEach(([forward, correction], at) => {
    if (forward <= (corrects ? correction : 0)) return;
    sum.forward = fround(sum.forward + forward);
    sum.correction = fround(sum.correction + correction);
    sum.residues += envelopeLength(domains[at]);
  });
  const summed: RawScore = [withFlanks(sum.forward, sum.residues), sum.correction];
  const best = sum.residues > 0 && bits(summed) > bits(whole) ? summed : whole;

  return {
    score: bits(best),
    null2: fround(toBits(best[0], nullScore) - bits(best)),
    domains: domains.map((domain, at) => {
      const [forward, correction] = envelopes[at];
      const score = bits([withFlanks(forward, envelopeLength(domain)), correction]);
      return { ...domain, score, null2: fround(penaltyOf(correction) / Math.LN2) };
    }),
  };
}
