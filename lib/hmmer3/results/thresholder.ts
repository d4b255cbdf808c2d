// From comparisons to hits: their E-values, and which hits and domains are reported and included.
import { byteLength } from '../../base/text.js';
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import { asHmmer3 } from '../../model/hmmer3-view.js';
import type { Calibration } from '../../model/model.js';
import { withinRowLimits } from '../../results/domain-rules.js';
import type { SearchSpace, Counts, Thresholder } from '../../results/engine.js';
import { countLabels, type Key, type RankedKey } from '../../results/keys.js';
import {
  type Comparison, type Domain, type DomainCounts, type Hit, type ModelInfo, modelInfo, type ScoredDomain,
  type SearchStart,
} from '../../results/records.js';
import { labelsOf } from '../report/labels.js';
import { forwardPValue } from '../scoring/pvalues.js';
import { reportingThreshold, type ReportingThreshold, type Limits, limitsFor } from './limits.js';
import { ranking } from './order.js';

/** Overlapping envelopes can give one alignment twice. Only the best, or else the first, is kept. */
function distinctDomains({ domains, counts }: Comparison): ScoredDomain[] {
  if (!counts?.overlaps) return domains;
  const place = ({ sequenceFrom, sequenceTo }: ScoredDomain): string => `${sequenceFrom}-${sequenceTo}`;
  const best = new Map<string, ScoredDomain>();
  for (const domain of domains) {
    if (domain.score > (best.get(place(domain))?.score ?? -Infinity)) best.set(place(domain), domain);
  }
  return domains.filter((domain) => best.get(place(domain)) === domain);
}

export class Hmmer3Thresholder implements Thresholder {
  readonly #search: SearchStart;
  readonly #info: ModelInfo;
  readonly #statistics: Calibration;
  readonly #limits: Limits;
  readonly #mayReport: ReportingThreshold;
  readonly #rankOf: ReturnType<typeof ranking>;

  constructor(search: SearchStart, index: number) {
    const model = asHmmer3(search.models[index]);
    this.#search = search;
    this.#info = modelInfo(search, index);
    this.#statistics = (model.hmmer3.statistics as ScoreStatistics).forward;
    this.#limits = limitsFor(model, search.thresholds);
    this.#mayReport = reportingThreshold(search, model, index);
    this.#rankOf = ranking(search);
  }

  passesRunningThreshold(score: number, sequenceIndex: number): boolean {
    return this.#mayReport(score, sequenceIndex);
  }

  keyOf(comparison: Comparison): RankedKey {
    const { modelIndex, sequence, score, domains } = comparison;
    const { name, accession } = labelsOf(this.#search.groupBy === 'model' ? sequence : this.#search.models[modelIndex]);
    const firstResidue = domains[0]?.sequenceFrom;
    const rank = this.#rankOf({ model: this.#info, sequence, score, pvalue: 0, firstResidue });
    return {
      modelIndex, sequenceIndex: sequence.index, runningScore: score, score,
      domainScores: distinctDomains(comparison).map((domain) => domain.score), domainCount: domains.length,
      nameBytes: byteLength(name), accessionBytes: byteLength(accession), ...rank,
    };
  }

  isReported({ score, domainScores }: Key, databaseSize: number): boolean {
    const { hit, bestDomain } = this.#limits;
    if (bestDomain !== undefined && !domainScores.some((domainScore) => domainScore >= bestDomain)) return false;
    return hit(score, databaseSize);
  }

  count(key: Key, space: SearchSpace, { hits, domains }: Counts): boolean {
    countLabels(hits, key);
    if (!this.isReported(key, space.databaseSize)) return false;
    hits.belowEvalueLimit++;
    domains.total += key.domainCount;
    const domainSpace = this.#domainSpace(space);
    for (const score of key.domainScores) if (this.#limits.domain(score, domainSpace)) domains.belowEvalueLimit++;
    return true;
  }

  hitOf(comparison: Comparison, space: SearchSpace): Hit | undefined {
    const { sequence, score, null2 } = comparison;
    const { databaseSize } = space;
    const limits = this.#limits;
    const domainSpace = this.#domainSpace(space);
    const counts = comparison.counts as DomainCounts;
    const included = limits.includedHit(score, databaseSize);
    const distinct = distinctDomains(comparison);
    const isIncluded = (domain: ScoredDomain): boolean => included && limits.includedDomain(domain.score, domainSpace);
    const domains = distinct.filter((domain) => limits.domain(domain.score, domainSpace)).map((domain, at): Domain => {
      const pvalue = this.#pvalue(domain.score);
      const [evalue, conditionalEvalue] = [pvalue * databaseSize, pvalue * domainSpace];
      return { number: at + 1, evalue, ...domain, conditionalEvalue, included: isIncluded(domain) };
    });
    const hidesIncluded = domains.length < distinct.length
      && distinct.some((domain) => isIncluded(domain) && !limits.domain(domain.score, domainSpace));

    const best = comparison.domains.reduce((leader, domain) => (domain.score > leader.score ? domain : leader));
    const pvalue = this.#pvalue(score);
    return withinRowLimits({
      type: 'hit', model: this.#info, sequence, score, pvalue, evalue: pvalue * databaseSize,
      domainCount: domains.length, domains, null2, included,
      bestDomain: { score: best.score, null2: best.null2, evalue: this.#pvalue(best.score) * databaseSize },
      counts,
      ...(hidesIncluded && { includedDomains: distinct.filter(isIncluded) }),
      firstResidue: comparison.domains[0].sequenceFrom,
    }, limits.row);
  }

  #domainSpace({ reportedHits }: SearchSpace): number {
    return this.#search.thresholds.domainDatabaseSize || reportedHits;
  }

  #pvalue(bits: number): number {
    return forwardPValue(bits, this.#statistics);
  }
}
