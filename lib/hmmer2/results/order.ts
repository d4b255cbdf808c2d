// The order of a report's hits and domains. Ties keep input order.
import type { Domain, Hit, SearchStart } from '../../results/records.js';

/** −ln P, continued by the score where P has underflowed. */
const significance = ({ pvalue, score }: Hit): number => (pvalue > 0 ? -Math.log(pvalue) : 100_000 + score);

export const HIT_ORDER: Record<SearchStart['groupBy'], (a: Hit, b: Hit) => number> = {
  model: (a, b) => a.model.index - b.model.index || b.score - a.score || a.sequence.index - b.sequence.index,
  sequence: (a, b) => significance(b) - significance(a) || a.model.index - b.model.index,
};

/** Domains are listed by ascending key: a model's by score, a sequence's from its start to its end. */
export type DomainKey = [primary: number, inputOrder: number, number: number];

export function domainKey(groupBy: SearchStart['groupBy'], hit: Hit, domain: Domain): DomainKey {
  return groupBy === 'model'
    ? [-domain.score, hit.sequence.index, domain.number]
    : [domain.sequenceFrom, hit.model.index, domain.number];
}

export function byDomainKey({ key: a }: { key: DomainKey }, { key: b }: { key: DomainKey }): number {
  return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
}
