// From comparisons to hits: which domains count, their E-values, and which are reported.
import { byteLength } from '../../base/text.js';
import { sum32 } from '../../model/arithmetic.js';
import type { Model } from '../../model/model.js';
import { withinRowLimits } from '../../results/domain-rules.js';
import type { Judge, Outline, SearchSpace, Tally } from '../../results/engine.js';
import { shownName } from '../../results/labels.js';
import {
  type CandidateCounts, type Comparison, type Domain, type Hit, type ModelInfo, modelInfo,
  type SearchStart,
} from '../../results/records.js';
import { pValue } from '../statistics/pvalue.js';
import { createGate, type Gate, type Limits, limitsFor } from './thresholds.js';

/** The domains that score above 0; failing that, the best one. */
function keptDomains<Scored extends { score: number }>({ domains }: { domains: Scored[] }): Scored[] {
  const positive = domains.filter(({ score }) => score > 0);
  if (positive.length > 0) return positive;
  return [domains.reduce((best, domain) => (domain.score > best.score ? domain : best))];
}

function count(counts: CandidateCounts, name: string, isBelowLimit: boolean): void {
  counts.total++;
  counts.belowEvalueLimit += Number(isBelowLimit);
  counts.longestName = Math.max(counts.longestName, byteLength(name));
}

export class Hmmer2Judge implements Judge {
  readonly #info: ModelInfo;
  readonly #search: SearchStart;
  readonly #model: Model;
  readonly #limits: Limits;
  readonly #gate: Gate;

  constructor(search: SearchStart, index: number) {
    const model = this.#model = search.models[index];
    this.#info = modelInfo(search, index);
    this.#search = search;
    this.#limits = limitsFor(model, search.thresholds);
    this.#gate = createGate({ ...search, modelCount: search.models.length }, model, index);
  }

  passesGate({ score, sequence }: Comparison): boolean {
    return this.#gate(score, sequence.index);
  }

  finalScore(comparison: Outline): number {
    return this.#search.forward ? comparison.score : sum32(keptDomains(comparison).map(({ score }) => score));
  }

  isReported(comparison: Outline, databaseSize: number): boolean {
    const limits = this.#limits;
    if (limits.needsDomain && !comparison.domains.some(({ score }) => score >= limits.domainScore)) return false;
    const score = this.finalScore(comparison);
    return score >= limits.score && pValue(score, this.#model.calibration) * databaseSize <= limits.evalue;
  }

  judge(comparison: Comparison, { databaseSize }: SearchSpace, tally: Tally): Hit | undefined {
    const { sequence } = comparison;
    const { calibration } = this.#model;
    const limits = this.#limits;
    const name = this.#search.groupBy === 'model' ? shownName(sequence) : this.#info.name;

    const kept = keptDomains(comparison);
    const domains: Domain[] = [];
    kept.forEach((domain, index) => {
      const pvalue = pValue(domain.score, calibration);
      const evalue = pvalue * databaseSize;
      if (domain.score < limits.domainScore || pvalue > limits.domainEvalue) return;
      count(tally.domains, name, evalue < limits.domainEvalue);
      if (evalue <= limits.domainEvalue) domains.push({ number: index + 1, evalue, ...domain });
    });

    const score = this.finalScore(comparison);
    if (score < limits.score) return undefined;
    const pvalue = pValue(score, calibration);
    const evalue = pvalue * databaseSize;
    count(tally.hits, name, evalue < limits.evalue);
    if (!this.isReported(comparison, databaseSize)) return undefined;
    return withinRowLimits({
      type: 'hit', model: this.#info, sequence, score, pvalue, evalue, domainCount: kept.length, domains,
    }, limits.row);
  }
}
