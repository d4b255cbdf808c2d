// The limits that apply to one model, and the gate that a comparison must pass to be aligned at all.
import type { Model } from '../../model/model.js';
import type { SearchStart, Thresholds } from '../../results/records.js';
import { requireCutoff } from '../../results/thresholds.js';
import { pValue } from '../statistics/pvalue.js';

/** An absent limit is infinite. */
export type Limits = Required<Pick<Thresholds, 'evalue' | 'score' | 'domainEvalue' | 'domainScore'>>;

const DEFAULT_EVALUE = 10;

export function limitsFor(model: Model, thresholds: Thresholds): Limits {
  const { cutoffs, evalue = DEFAULT_EVALUE, domainEvalue = Infinity } = thresholds;
  const { score = -Infinity, domainScore = -Infinity } = thresholds;
  if (!cutoffs) return { evalue, domainEvalue, score: Math.fround(score), domainScore: Math.fround(domainScore) };
  const pair = requireCutoff(model, cutoffs);
  return { evalue: Infinity, domainEvalue: Infinity, score: pair.sequence, domainScore: pair.domain };
}

/** What the gate needs to know of a search. */
export interface GateRule extends Pick<SearchStart, 'groupBy' | 'thresholds'> {
  modelCount: number;
}

/** A score that fails for one sequence fails for every later one, and so does any lower score. */
export type Gate = (bits: number, sequenceIndex: number) => boolean;

/** HMMER 2 cannot know Z before the end, so it tests each E-value against the comparisons made so far. */
export function createGate({ groupBy, thresholds, modelCount }: GateRule, model: Model, modelIndex: number): Gate {
  const { score, evalue } = limitsFor(model, thresholds);
  return (bits, sequenceIndex) => {
    const soFar = groupBy === 'model' ? sequenceIndex + 1 : sequenceIndex === 0 ? modelIndex : modelCount;
    return bits >= score && (thresholds.databaseSize || soFar) * pValue(bits, model.calibration) <= evalue;
  };
}
