// One model's limits for reporting and for including, and the reporting threshold that a hit must pass to be kept.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { CutoffRow, Named } from '../../model/model-table.js';
import type { Hmmer3Model } from '../../model/model.js';
import type { SearchStart, Thresholds } from '../../results/records.js';
import { cutoffFor } from '../../results/thresholds.js';
import { forwardPValue } from '../scoring/pvalues.js';

const REPORTING_EVALUE = 10;
const INCLUSION_EVALUE = 0.01;

type Limited = Named & Pick<Hmmer3Model, 'hmmer3'>;

/** Whether a score meets a limit, among this many comparisons. */
type Limit = (bits: number, comparisons: number) => boolean;

export interface Limits extends Record<'hit' | 'domain' | 'includedHit' | 'includedDomain', Limit> {
  /** The score that a hit's best domain must reach, if there is one. */
  bestDomain?: number;
  /** The curated limits. Those on a domain's coverage and independent E-value are left to `withinRowLimits`. */
  row?: CutoffRow;
}

/** A limit on the score replaces the one on the E-value, unless a table gives both. */
export function limitsFor({ name, accession, alias, hmmer3 }: Limited, thresholds: Thresholds): Limits {
  const { cutoffs, statistics } = hmmer3;
  const row = cutoffFor({ name, accession, alias, cutoffs }, thresholds);
  const { sequence, domain, evalue: listedEvalue } = row ?? {};
  const bestDomain = sequence === undefined ? domain : undefined;
  // A sequence can score less than its best domain, so KofamScan holds it only to 0 bits.
  const hitScore = bestDomain === undefined ? sequence : Math.min(bestDomain, 0);
  const { forward } = statistics as ScoreStatistics;
  const limit = (score: number | undefined, evalue: number): Limit => (bits, comparisons) =>
    (score === undefined ? forwardPValue(bits, forward) * comparisons <= evalue : bits >= score);
  const { evalue = REPORTING_EVALUE, domainEvalue = REPORTING_EVALUE } = thresholds;
  const { inclusionEvalue = INCLUSION_EVALUE, domainInclusionEvalue = INCLUSION_EVALUE } = thresholds;
  const listedLimit = (most: number): Limit => (bits, comparisons) =>
    bits >= (hitScore ?? -Infinity) && forwardPValue(bits, forward) * comparisons <= most;
  const listed = listedEvalue === undefined ? undefined : listedLimit(listedEvalue);
  const includedScore = domain ?? (row?.domainEvalue === undefined ? thresholds.domainInclusionScore : -Infinity);
  return {
    hit: listed ?? limit(hitScore ?? thresholds.score, evalue),
    domain: limit(domain ?? thresholds.domainScore, domainEvalue),
    includedHit: listed ?? limit(hitScore ?? thresholds.inclusionScore, inclusionEvalue),
    includedDomain: limit(includedScore, domainInclusionEvalue),
    bestDomain,
    row,
  };
}

/** A score that fails for one sequence fails for every later one, and so does any lower score. */
export type ReportingThreshold = (bits: number, sequenceIndex: number) => boolean;

/** HMMER 3 cannot know Z before the end, so it tests each E-value against the targets read so far. */
export function reportingThreshold(
  { groupBy, thresholds }: Pick<SearchStart, 'groupBy' | 'thresholds'>, model: Limited, modelIndex: number,
): ReportingThreshold {
  const { hit } = limitsFor(model, thresholds);
  return (bits, sequenceIndex) =>
    hit(bits, thresholds.databaseSize || (groupBy === 'model' ? sequenceIndex : modelIndex) + 1);
}
