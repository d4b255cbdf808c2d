// From comparisons to hits: their E-values, and which hits and domains are reported and included.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import { asHmmer3 } from '../../model/hmmer3-view.js';
import type { Calibration } from '../../model/model.js';
import { withinRowLimits } from '../../results/domain-rules.js';
import type { Judge, Outline, SearchSpace, Tally } from '../../results/engine.js';
import {
  type Comparison, type Domain, type DomainCounts, type Hit, type ModelInfo, modelInfo, type ScoredDomain,
  type SearchStart,
} from '../../results/records.js';
import { labelsOf, widen } from '../report/labels.js';
import { forwardPValue } from '../scoring/pvalues.js';
import { createGate, type Gate, type Limits, limitsFor } from './limits.js';

/** Overlapping envelopes can give one alignment twice. Only the best, or else the first, is kept. */
function withoutDuplicates(domains: ScoredDomain[]): ScoredDomain[] {
  const place = ({ sequenceFrom, sequenceTo }: ScoredDomain): string => `${sequenceFrom}-${sequenceTo}`;
  const best = new Map<string, ScoredDomain>();
  for (const domain of domains) {
    if (domain.score > (best.get(place(domain))?.score ?? -Infinity)) best.set(place(domain), domain);
  }
  return domains.filter((domain) => best.get(place(domain)) === domain);
}

export class Hmmer3Judge implements Judge {
  readonly #search: SearchStart;
  readonly #info: ModelInfo;
  readonly #statistics: Calibration;
  readonly #limits: Limits;
  readonly #gate: Gate;

  constructor(search: SearchStart, index: number) {
    const model = asHmmer3(search.models[index]);
    this.#search = search;
    this.#info = modelInfo(search, index);
    this.#statistics = (model.hmmer3.statistics as ScoreStatistics).forward;
    this.#limits = limitsFor(model, search.thresholds);
    this.#gate = createGate(search, model, index);
  }

  passesGate({ score, sequence }: Comparison): boolean {
    return this.#gate(score, sequence.index);
  }

  finalScore({ score }: Comparison): number {
    return score;
  }

  isReported({ score, domains }: Outline, databaseSize: number): boolean {
    const { hit, bestDomain } = this.#limits;
    if (bestDomain !== undefined && !domains.some((domain) => domain.score >= bestDomain)) return false;
    return hit(score, databaseSize);
  }

  judge(comparison: Comparison, { databaseSize, reportedHits }: SearchSpace, tally: Tally): Hit | undefined {
    const { sequence, score, null2 } = comparison;
    const { groupBy, thresholds } = this.#search;
    tally.hits.total++;
    widen(tally.hits, labelsOf(groupBy === 'model' ? sequence : this.#search.models[this.#info.index]));
    if (!this.isReported(comparison, databaseSize)) return undefined;
    tally.hits.belowEvalueLimit++;

    const limits = this.#limits;
    const domainSpace = thresholds.domainDatabaseSize || reportedHits;
    const counts = comparison.counts as DomainCounts;
    const included = limits.includedHit(score, databaseSize);
    const distinct = counts.overlaps > 0 ? withoutDuplicates(comparison.domains) : comparison.domains;
    const isIncluded = (domain: ScoredDomain): boolean => included && limits.includedDomain(domain.score, domainSpace);
    const domains = distinct.filter((domain) => limits.domain(domain.score, domainSpace)).map((domain, at): Domain => {
      const pvalue = this.#pvalue(domain.score);
      const [evalue, conditionalEvalue] = [pvalue * databaseSize, pvalue * domainSpace];
      return { number: at + 1, evalue, ...domain, conditionalEvalue, included: isIncluded(domain) };
    });
    const includedDomains = distinct.filter(isIncluded);
    const hidesIncluded = includedDomains.some((domain) => !limits.domain(domain.score, domainSpace));
    tally.domains.total += comparison.domains.length;
    tally.domains.belowEvalueLimit += domains.length;

    const best = comparison.domains.reduce((leader, domain) => (domain.score > leader.score ? domain : leader));
    const pvalue = this.#pvalue(score);
    return withinRowLimits({
      type: 'hit', model: this.#info, sequence, score, pvalue, evalue: pvalue * databaseSize,
      domainCount: domains.length, domains, null2, included,
      bestDomain: { score: best.score, null2: best.null2, evalue: this.#pvalue(best.score) * databaseSize },
      counts,
      ...(hidesIncluded && { includedDomains }),
      firstResidue: comparison.domains[0].sequenceFrom,
    }, limits.row);
  }

  #pvalue(bits: number): number {
    return forwardPValue(bits, this.#statistics);
  }
}
