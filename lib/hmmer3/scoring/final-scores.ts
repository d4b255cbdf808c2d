// From the Forward scores of a target and of its envelopes to bit scores, with or without the composition correction.
import type { Comparison, RawScore, ScoredDomain } from '../../results/records.js';
import { type LengthModel, lengthModel } from './length-model.js';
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

/** Some envelopes' Forward score, with the target's other residues in the flanks. */
function withFlanks(forward: number, residues: number, { length, round }: LengthModel): number {
  return fround(forward + (length - residues) * log(round(length / (length + 3))));
}

function corrected(forward: number, taken: number, { nullScore }: LengthModel): number {
  return toBits(forward, fround(nullScore + taken));
}

/** The domains that outscore their own corrections may together do better than the whole, which has every region's. */
export function sequenceScore(
  domains: ScoredDomain[], raw: RawScore[], target: LengthModel, corrects: boolean,
): Pick<Scored, 'score' | 'null2'> {
  let sum = 0, correction = 0, residues = 0;
  for (let at = 0; at < domains.length; at++) {
    const envelope = raw[at + 1];
    if (envelope[0] <= (corrects ? envelope[1] : 0)) continue;
    sum = fround(sum + envelope[0]);
    correction = fround(correction + envelope[1]);
    residues += envelopeLength(domains[at]);
  }
  const summed = withFlanks(sum, residues, target);
  const ofSum = corrected(summed, corrects ? penalty(correction) : 0, target);
  const ofWhole = corrected(raw[0][0], corrects ? penalty(raw[0][1]) : 0, target);
  const isSumBetter = residues > 0 && ofSum > ofWhole;
  const score = isSumBetter ? ofSum : ofWhole;
  return { score, null2: fround(toBits(isSumBetter ? summed : raw[0][0], target.nullScore) - score) };
}

/** `taken` is what the correction takes off, in nats. */
export function domainScore(forward: number, residues: number, target: LengthModel, taken = 0): number {
  return corrected(withFlanks(forward, residues, target), taken, target);
}

export function finalScores(domains: ScoredDomain[], raw: RawScore[], length: number, corrects: boolean): Scored {
  const target = lengthModel(length);
  const { score, null2 } = sequenceScore(domains, raw, target, corrects);
  const rescore = (domain: ScoredDomain, at: number): ScoredDomain => {
    const taken = corrects ? penalty(raw[at + 1][1]) : 0;
    const own = domainScore(raw[at + 1][0], envelopeLength(domain), target, taken);
    return { ...domain, score: own, null2: fround(taken / Math.LN2) };
  };
  return { score, null2, domains: domains.map(rescore) };
}

/**
 * No sequence score is higher, corrected or not, if the envelopes do not overlap. `forward` is the whole target's.
 *
 * A correction only takes off. Choose a path in each of n envelopes: end to end they make one path through the whole,
 * and different choices make different paths. Alone, each domain pays u², where u = 2 / (L + 2), to begin and end; in
 * the whole they pay m · (m / 2)ⁿ, where m = 3 / (L + 3). The ratio is greatest for n = 1, at 2u² / m². Besides, a
 * flanking residue in an envelope gains ln((L + 3) / (L + 2)), and all L of them less than 1 nat. So the sum over
 * envelopes passes the whole by less than 1 + ln(2u² / m²), about 1.3 bits. The rest of the margin is for rounding.
 */
export function highestScore(forward: number, { length, nullScore }: LengthModel): number {
  const margin = 1 + log(8 / 9 * ((length + 3) / (length + 2)) ** 2);
  return toBits(forward + margin + 0.05 + 1e-4 * abs(forward), nullScore);
}
