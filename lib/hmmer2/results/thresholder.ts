// From comparisons to hits: which domains count, their E-values, and which are reported.
import { byteLength } from '../../base/text.js';
import { sum32 } from '../../model/arithmetic.js';
import type { Model } from '../../model/model.js';
import { withinRowLimits } from '../../results/domain-rules.js';
import type { SearchSpace, Counts, Thresholder } from '../../results/engine.js';
import type { Key, RankedKey } from '../../results/keys.js';
import { shownName } from '../../results/labels.js';
import {
  type CandidateCounts, type Comparison, type Domain, type Hit, type ModelInfo, modelInfo,
  type ScoredDomain, type SearchStart,
} from '../../results/records.js';
import { pValue } from '../statistics/pvalue.js';
import { RANKINGS } from './order.js';
import { reportingThreshold, type ReportingThreshold, type Limits, limitsFor } from './thresholds.js';

/** The domains that score above 0; failing that, the best one. */
function keptDomains({ domains }: Comparison): ScoredDomain[] {
  const positive = domains.filter(({ score }) => score > 0);
  if (positive.length > 0) return positive;
  return [domains.reduce((best, domain) => (domain.score > best.score ? domain : best))];
}

function count(counts: CandidateCounts, { nameBytes }: Key, isBelowLimit: boolean): void {
  counts.total++;
  counts.belowEvalueLimit += Number(isBelowLimit);
  counts.longestName = Math.max(counts.longestName, nameBytes);
}

export class Hmmer2Thresholder implements Thresholder {
  readonly #info: ModelInfo;
  readonly #search: SearchStart;
  /** Not the model itself: a task can have a thresholder for each of a library's. */
  readonly #calibration: Model['calibration'];
  readonly #limits: Limits;
  readonly #mayReport: ReportingThreshold;

  constructor(search: SearchStart, index: number) {
    const model = search.models[index];
    this.#calibration = model.calibration;
    this.#info = modelInfo(search, index);
    this.#search = search;
    this.#limits = limitsFor(model, search.thresholds);
    this.#mayReport = reportingThreshold({ ...search, modelCount: search.models.length }, model, index);
  }

  passesRunningThreshold(score: number, sequenceIndex: number): boolean {
    return this.#mayReport(score, sequenceIndex);
  }

  keyOf(comparison: Comparison): RankedKey {
    const { modelIndex, sequence } = comparison;
    const { groupBy } = this.#search;
    const kept = keptDomains(comparison);
    const score = this.#score(comparison, kept);
    const rank = RANKINGS[groupBy]({ model: this.#info, sequence, score, pvalue: this.#pvalue(score) });
    return {
      modelIndex, sequenceIndex: sequence.index, runningScore: comparison.score, score,
      domainScores: kept.map((domain) => domain.score), domainCount: kept.length,
      nameBytes: byteLength(groupBy === 'model' ? shownName(sequence) : this.#info.name), accessionBytes: 0, ...rank,
    };
  }

  isReported({ score, domainScores }: Key, databaseSize: number): boolean {
    const limits = this.#limits;
    if (limits.needsDomain && !domainScores.some((domainScore) => domainScore >= limits.domainScore)) return false;
    return score >= limits.score && this.#pvalue(score) * databaseSize <= limits.evalue;
  }

  count(key: Key, { databaseSize }: SearchSpace, counted: Counts): boolean {
    const limits = this.#limits;
    for (const score of key.domainScores) {
      const pvalue = this.#pvalue(score);
      if (this.#isCandidate(score, pvalue)) count(counted.domains, key, pvalue * databaseSize < limits.domainEvalue);
    }
    if (key.score >= limits.score) count(counted.hits, key, this.#pvalue(key.score) * databaseSize < limits.evalue);
    return this.isReported(key, databaseSize);
  }

  hitOf(comparison: Comparison, { databaseSize }: SearchSpace): Hit | undefined {
    const kept = keptDomains(comparison);
    const domains: Domain[] = [];
    kept.forEach((domain, index) => {
      const pvalue = this.#pvalue(domain.score);
      const evalue = pvalue * databaseSize;
      const isReported = this.#isCandidate(domain.score, pvalue) && evalue <= this.#limits.domainEvalue;
      if (isReported) domains.push({ number: index + 1, evalue, ...domain });
    });
    const score = this.#score(comparison, kept);
    const pvalue = this.#pvalue(score);
    return withinRowLimits({
      type: 'hit', model: this.#info, sequence: comparison.sequence, score, pvalue, evalue: pvalue * databaseSize,
      domainCount: kept.length, domains,
    }, this.#limits.row);
  }

  /** HMMER 2 first holds a domain's P-value to the limit on E-values. */
  #isCandidate(domainScore: number, pvalue: number): boolean {
    return domainScore >= this.#limits.domainScore && pvalue <= this.#limits.domainEvalue;
  }

  #score(comparison: Comparison, kept: ScoredDomain[]): number {
    return this.#search.forward ? comparison.score : sum32(kept.map(({ score }) => score));
  }

  #pvalue(bits: number): number {
    return pValue(bits, this.#calibration);
  }
}
