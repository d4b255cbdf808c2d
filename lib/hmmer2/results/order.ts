// The order of a report's hits and domains. Ties keep input order.
import type { Rank, Rankable } from '../../results/rank.js';
import type { Domain, Hit, SearchStart } from '../../results/records.js';

/** −ln P, continued by the score where P has underflowed. */
const significance = ({ pvalue, score }: Rankable): number => (pvalue > 0 ? -Math.log(pvalue) : 100_000 + score);

export const RANKINGS: Record<SearchStart['groupBy'], (hit: Rankable) => Rank> = {
  model: ({ score, sequence }) => ({ first: -score, name: '', second: 0, third: sequence.index }),
  sequence: (hit) => ({ first: -significance(hit), name: '', second: 0, third: hit.model.index }),
};

/** A model's domains are listed by score, and a sequence's from its start to its end. */
export function domainRank(groupBy: SearchStart['groupBy'], hit: Hit, domain: Domain): Rank {
  return groupBy === 'model'
    ? { first: -domain.score, name: '', second: hit.sequence.index, third: domain.number }
    : { first: domain.sequenceFrom, name: '', second: hit.model.index, third: domain.number };
}
