// The limits that apply to one model, and the reporting threshold that a comparison must pass to be aligned.
import type { CutoffRow } from '../../model/model-table.js';
import type { Model } from '../../model/model.js';
import type { SearchStart, Thresholds } from '../../results/records.js';
import { cutoffFor } from '../../results/thresholds.js';
import { pValue } from '../statistics/pvalue.js';

/** An absent limit is infinite. */
export interface Limits extends Required<Pick<Thresholds, 'evalue' | 'score' | 'domainEvalue' | 'domainScore'>> {
  /** Whether a hit needs a domain that reaches `domainScore`. */
  needsDomain?: boolean;
  /** The curated limits. Those on a domain's coverage and E-value are left to `withinRowLimits`. */
  row?: CutoffRow;
}

const DEFAULT_EVALUE = 10;

export function limitsFor(model: Model, thresholds: Thresholds): Limits {
  const { evalue = DEFAULT_EVALUE, domainEvalue = Infinity } = thresholds;
  const { score = -Infinity, domainScore = -Infinity } = thresholds;
  const given = { evalue, domainEvalue, score: Math.fround(score), domainScore: Math.fround(domainScore) };
  const row = cutoffFor(model, thresholds);
  const { sequence, domain, evalue: listedEvalue } = row ?? {};
  if ((sequence ?? domain ?? listedEvalue) === undefined) return { ...given, row };
  // A hit's score is the sum of its domains', so it is at least that of the best.
  const ofHit = { evalue: listedEvalue ?? Infinity, score: sequence ?? domain ?? -Infinity, row };
  if (domain === undefined) return { ...given, ...ofHit };
  return { ...ofHit, domainEvalue: Infinity, domainScore: domain, needsDomain: sequence === undefined };
}

/** What the reporting threshold needs to know of a search. */
export interface ReportingRule extends Pick<SearchStart, 'groupBy' | 'thresholds'> {
  modelCount: number;
}

/** A score that fails for one sequence fails for every later one, and so does any lower score. */
export type ReportingThreshold = (bits: number, sequenceIndex: number) => boolean;

/** HMMER 2 cannot know Z before the end, so it tests each E-value against the comparisons made so far. */
export function reportingThreshold(
  { groupBy, thresholds, modelCount }: ReportingRule, model: Model, modelIndex: number,
): ReportingThreshold {
  const [{ score, evalue }, { calibration }] = [limitsFor(model, thresholds), model];
  return (bits, sequenceIndex) => {
    const soFar = groupBy === 'model' ? sequenceIndex + 1 : sequenceIndex === 0 ? modelIndex : modelCount;
    return bits >= score && (thresholds.databaseSize || soFar) * pValue(bits, calibration) <= evalue;
  };
}
