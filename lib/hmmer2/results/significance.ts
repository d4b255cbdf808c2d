// From comparisons to hits: which domains count, their E-values, and which are reported.
import { byteLength } from '../../base/text.js';
import { sum32 } from '../../model/arithmetic.js';
import type { Model } from '../../model/model.js';
import { shownName } from '../../results/labels.js';
import type {
  CandidateCounts, Comparison, Domain, Hit, ModelInfo, ScoredDomain, SearchStart, Summary,
} from '../../results/records.js';
import { pValue } from '../statistics/pvalue.js';
import { createGate, type Gate, type Limits, limitsFor } from './thresholds.js';

/** The domains that score above 0; failing that, the best one. */
function keptDomains({ domains }: Comparison): ScoredDomain[] {
  const positive = domains.filter(({ score }) => score > 0);
  if (positive.length > 0) return positive;
  return [domains.reduce((best, domain) => (domain.score > best.score ? domain : best))];
}

export type Tally = Pick<Summary, 'hits' | 'domains'>;

export function emptyTally(): Tally {
  const counts = (): CandidateCounts => ({ total: 0, belowEvalueLimit: 0, longestName: 0 });
  return { hits: counts(), domains: counts() };
}

function count(counts: CandidateCounts, name: string, isBelowLimit: boolean): void {
  counts.total++;
  counts.belowEvalueLimit += Number(isBelowLimit);
  counts.longestName = Math.max(counts.longestName, byteLength(name));
}

/** Judges the comparisons of one model. */
export class Judge {
  readonly info: ModelInfo;
  readonly #search: SearchStart;
  readonly #model: Model;
  readonly #limits: Limits;
  readonly #gate: Gate;

  constructor(search: SearchStart, index: number) {
    const model = this.#model = search.models[index];
    const { name, accession, length } = model;
    this.info = { index, name, ...(accession ? { accession } : {}), length };
    this.#search = search;
    this.#limits = limitsFor(model, search.thresholds);
    this.#gate = createGate({ ...search, modelCount: search.models.length }, model, index);
  }

  passesGate({ score, sequence }: Comparison): boolean {
    return this.#gate(score, sequence.index);
  }

  /** The score that is reported for a comparison that passed the gate. */
  finalScore(comparison: Comparison): number {
    return this.#search.forward ? comparison.score : sum32(keptDomains(comparison).map(({ score }) => score));
  }

  /** Counts a comparison that passed the gate, and returns its hit if that is to be reported. */
  judge(comparison: Comparison, databaseSize: number, tally: Tally): Hit | undefined {
    const { sequence } = comparison;
    const { calibration } = this.#model;
    const limits = this.#limits;
    const name = this.#search.groupBy === 'model' ? shownName(sequence) : this.info.name;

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
    if (evalue > limits.evalue) return undefined;
    return { type: 'hit', model: this.info, sequence, score, pvalue, evalue, domainCount: kept.length, domains };
  }
}
