// Chooses among a sequence's domains the best set in which none overlap (weighted interval scheduling).
import type { Domain, ScoredDomain } from './records.js';

export const overlap = (a: ScoredDomain, b: ScoredDomain): boolean =>
  a.sequenceFrom <= b.sequenceTo && b.sequenceFrom <= a.sequenceTo;

/**
 * The set with the greatest total score. A whole-domain match can be significant with a score under 0, which no
 * such set would hold; these join it, best first, wherever there is room.
 */
export function bestDisjointDomains(domains: readonly Domain[]): Set<Domain> {
  const sorted = domains.filter(({ score }) => score > 0).sort((a, b) => a.sequenceTo - b.sequenceTo);
  // best[i] is the greatest total among the first i domains; before[i] counts those that end before domain i.
  const best = [0];
  const before = sorted.map((domain, index) => {
    let count = index;
    while (count > 0 && sorted[count - 1].sequenceTo >= domain.sequenceFrom) count--;
    best.push(Math.max(best[index], best[count] + domain.score));
    return count;
  });
  const chosen: Domain[] = [];
  for (let count = sorted.length; count > 0;) {
    if (best[count] === best[count - 1]) {
      count--;
    } else {
      chosen.push(sorted[count - 1]);
      count = before[count - 1];
    }
  }
  for (const domain of domains.filter(({ score }) => score <= 0).sort((a, b) => b.score - a.score)) {
    if (!chosen.some((other) => overlap(domain, other))) chosen.push(domain);
  }
  return new Set(chosen);
}
