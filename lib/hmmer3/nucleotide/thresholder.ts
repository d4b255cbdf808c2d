// From the comparisons of long targets to hits: their E-values, which count windows, and their order.
import { byteLength } from '../../base/text.js';
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import { asHmmer3 } from '../../model/hmmer3-view.js';
import type { Calibration } from '../../model/model.js';
import { withinRowLimits } from '../../results/domain-rules.js';
import type { SearchSpace, Counts, Thresholder } from '../../results/engine.js';
import { countLabels, type Key, type RankedKey } from '../../results/keys.js';
import type { Rank, Rankable } from '../../results/rank.js';
import { type Comparison, type Hit, type ModelInfo, modelInfo, type SearchStart } from '../../results/records.js';
import { labelsOf } from '../report/labels.js';
import { type Limits, limitsFor } from '../results/limits.js';
import { forwardLogPValue, forwardPValue } from '../scoring/pvalues.js';
import { dnaLabels, placesOf } from './places.js';
import { strandsOf, windowLengthOf } from './settings.js';

const { fround, log } = Math;

const LEAST_NORMAL = 2 ** -1022;
/** Puts the places of the minus strand after all those of the plus strand. */
const MINUS_STRAND = 2 ** 48;

/** How many windows of a model's length the residues hold, over all strands and, grouped by sequence, all models. */
function windowCount(search: SearchStart, windowLength: number, residues: number): number {
  const windows = fround(fround(strandsOf(search).length * residues) / windowLength);
  return search.groupBy === 'model' ? windows : windows * search.models.length;
}

/** By E-value, whatever the thresholds. Ties go by the target's name, the strand, and the alignment's first place. */
export function ranking(search: SearchStart): (hit: Rankable) => Rank {
  return ({ model, sequence, score, firstResidue = 0 }) => {
    const { hmmer3 } = asHmmer3(search.models[model.index]);
    const isByModel = search.groupBy === 'model';
    // The hits of one model all count the same windows.
    const windows = isByModel ? 1 : windowCount(search, windowLengthOf(search, hmmer3), sequence.length);
    const { name, index } = isByModel ? sequence : model;
    const first = forwardLogPValue(score, (hmmer3.statistics as ScoreStatistics).forward) + log(windows);
    const second = sequence.origin?.strand === '-' ? MINUS_STRAND + sequence.length - firstResidue : firstResidue;
    return { first, name, second, third: index };
  };
}

export class LongTargetThresholder implements Thresholder {
  readonly #info: ModelInfo;
  readonly #statistics: Calibration;
  readonly #limits: Limits;
  readonly #windowLength: number;

  constructor(private readonly search: SearchStart, index: number) {
    const model = asHmmer3(search.models[index]);
    this.#info = modelInfo(search, index);
    this.#statistics = (model.hmmer3.statistics as ScoreStatistics).forward;
    this.#limits = limitsFor(model, search.thresholds);
    this.#windowLength = windowLengthOf(search, model.hmmer3);
  }

  /** HMMER keeps every hit, and all count in the widths of its columns. */
  passesRunningThreshold(): boolean {
    return true;
  }

  keyOf(comparison: Comparison): RankedKey {
    const { search } = this;
    const { modelIndex, sequence, score, duplicate, domains: [{ sequenceFrom, sequenceTo }] } = comparison;
    const { name, accession } = search.groupBy === 'model' ? dnaLabels(sequence) : labelsOf(search.models[modelIndex]);
    const highest = Math.max(...placesOf(comparison).alignment);
    return {
      modelIndex, sequenceIndex: sequence.index, runningScore: score, score,
      domainScores: duplicate ? [] : [score], domainCount: 1,
      nameBytes: byteLength(name), accessionBytes: byteLength(accession),
      ...ranking(search)({ model: this.#info, sequence, score, pvalue: 0, firstResidue: sequenceFrom }),
      lengths: [sequence.length, sequenceTo - sequenceFrom + 1, String(highest).length],
    };
  }

  isReported({ domainScores: [score], lengths: [sequenceLength] = [0, 0, 0] }: Key, databaseSize: number): boolean {
    const { hit, bestDomain = -Infinity } = this.#limits;
    return score !== undefined && score >= bestDomain && hit(score, this.#windows(databaseSize, sequenceLength));
  }

  count(key: Key, { databaseSize }: SearchSpace, { hits, domains }: Counts): boolean {
    const [, aligned, digits] = key.lengths ?? [0, 0, 0];
    countLabels(hits, key);
    hits.longestPlace = Math.max(hits.longestPlace ?? 0, digits);
    if (!this.isReported(key, databaseSize)) return false;
    hits.reportedResidues = (hits.reportedResidues ?? 0) + aligned;
    domains.total = domains.belowEvalueLimit = ++hits.belowEvalueLimit;
    return true;
  }

  hitOf({ sequence, score, null2, domains: [domain] }: Comparison, { databaseSize }: SearchSpace): Hit | undefined {
    const windows = this.#windows(databaseSize, sequence.length);
    const exact = Math.exp(forwardLogPValue(score, this.#statistics) + log(windows));
    const evalue = exact < LEAST_NORMAL ? 0 : exact;
    const included = this.#limits.includedHit(score, windows);
    return withinRowLimits({
      type: 'hit', model: this.#info, sequence, score, pvalue: forwardPValue(score, this.#statistics), evalue,
      domainCount: 1, domains: [{ number: 1, evalue, ...domain, conditionalEvalue: evalue, included }], null2, included,
      firstResidue: domain.sequenceFrom,
    }, this.#limits.row);
  }

  /** Grouped by sequence, each sequence is a search of its own. */
  #windows(databaseSize: number, sequenceLength: number): number {
    const { search } = this;
    return windowCount(search, this.#windowLength, search.groupBy === 'model' ? databaseSize : sequenceLength);
  }
}
