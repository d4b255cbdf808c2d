// The limits that apply to one model, and the gate that a comparison must pass to be aligned at all.
import { HmmstreamError } from '../../base/errors.js';
import { checkChoice } from '../../base/options.js';
import type { Model } from '../../model/model.js';
import type { SearchStart, Thresholds } from '../../results/records.js';
import { pValue } from '../statistics/pvalue.js';

/** An absent limit is infinite. */
export type Limits = Required<Pick<Thresholds, 'evalue' | 'score' | 'domainEvalue' | 'domainScore'>>;

const DEFAULT_EVALUE = 10;

export function checkThresholds(thresholds: Thresholds): void {
  const { cutoffs, ...numbers } = thresholds;
  for (const [name, value] of Object.entries(numbers)) {
    const isScore = name === 'score' || name === 'domainScore';
    if (!isScore && !['evalue', 'domainEvalue', 'databaseSize'].includes(name)) {
      throw new HmmstreamError('usage', `there is no threshold called ${name}`);
    }
    if (value !== undefined && !(typeof value === 'number' && value >= (isScore ? -Infinity : 0))) {
      throw new HmmstreamError('usage', `${name} must be a number${isScore ? '' : ' of 0 or more'}, not ${value}`);
    }
  }
  checkChoice('cutoffs', cutoffs, ['ga', 'tc', 'nc']);
}

export function limitsFor(model: Model, thresholds: Thresholds): Limits {
  const { cutoffs, evalue = DEFAULT_EVALUE, domainEvalue = Infinity } = thresholds;
  const { score = -Infinity, domainScore = -Infinity } = thresholds;
  if (!cutoffs) return { evalue, domainEvalue, score: Math.fround(score), domainScore: Math.fround(domainScore) };
  const pair = model.cutoffs[cutoffs];
  if (!pair) {
    const reason = `the model has no ${cutoffs.toUpperCase()} line, so --cut_${cutoffs} cannot be used`;
    throw new HmmstreamError('usage', reason, { record: model.name });
  }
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
