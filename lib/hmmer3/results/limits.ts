// The limits for reporting and for including that apply to one model, and the gate that a hit must pass to be kept.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Hmmer3Model } from '../../model/model.js';
import type { SearchStart, Thresholds } from '../../results/records.js';
import { cutoffFor } from '../../results/thresholds.js';
import { forwardPValue } from '../scoring/pvalues.js';

const REPORTING_EVALUE = 10;
const INCLUSION_EVALUE = 0.01;

type Limited = Pick<Hmmer3Model, 'name' | 'accession' | 'hmmer3'>;

/** Whether a score meets a limit, among this many comparisons. */
type Limit = (bits: number, comparisons: number) => boolean;

export interface Limits extends Record<'hit' | 'domain' | 'includedHit' | 'includedDomain', Limit> {
  /** The score that a hit's best domain must reach, if there is one. */
  bestDomain?: number;
}

/** A limit on the score replaces the one on the E-value. */
export function limitsFor({ name, accession, hmmer3 }: Limited, thresholds: Thresholds): Limits {
  const { cutoffs, statistics } = hmmer3;
  const { sequence, domain } = cutoffFor({ name, accession, cutoffs }, thresholds) ?? {};
  const bestDomain = sequence === undefined ? domain : undefined;
  // A sequence can score less than its best domain, so KofamScan holds it only to 0 bits.
  const hitScore = bestDomain === undefined ? sequence : Math.min(bestDomain, 0);
  const { forward } = statistics as ScoreStatistics;
  const limit = (score: number | undefined, evalue: number): Limit => (bits, comparisons) =>
    (score === undefined ? forwardPValue(bits, forward) * comparisons <= evalue : bits >= score);
  const { evalue = REPORTING_EVALUE, domainEvalue = REPORTING_EVALUE } = thresholds;
  const { inclusionEvalue = INCLUSION_EVALUE, domainInclusionEvalue = INCLUSION_EVALUE } = thresholds;
  return {
    hit: limit(hitScore ?? thresholds.score, evalue),
    domain: limit(domain ?? thresholds.domainScore, domainEvalue),
    includedHit: limit(hitScore ?? thresholds.inclusionScore, inclusionEvalue),
    includedDomain: limit(domain ?? thresholds.domainInclusionScore, domainInclusionEvalue),
    bestDomain,
  };
}

/** A score that fails for one sequence fails for every later one, and so does any lower score. */
export type Gate = (bits: number, sequenceIndex: number) => boolean;

/** HMMER 3 cannot know Z before the end, so it tests each E-value against the targets read so far. */
export function createGate(
  { groupBy, thresholds }: Pick<SearchStart, 'groupBy' | 'thresholds'>, model: Limited, modelIndex: number,
): Gate {
  const { hit } = limitsFor(model, thresholds);
  return (bits, sequenceIndex) =>
    hit(bits, thresholds.databaseSize || (groupBy === 'model' ? sequenceIndex : modelIndex) + 1);
}
