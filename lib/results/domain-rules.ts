// Rules that drop some of a sequence's domains, and what that makes of its hits.
import { withoutVersion } from '../model/accession.js';
import { type ClanTable, type CutoffRow, type Family, rowFor } from '../model/model-table.js';
import { bestDisjointDomains, overlap } from './overlap.js';
import type { Domain, Hit, ModelInfo, ScoredDomain } from './records.js';

interface Found<Kind extends ScoredDomain = ScoredDomain> {
  model: ModelInfo;
  domain: Kind;
}

export interface DomainRule {
  /** Whether a domain may stay beside those that are kept already. */
  admits(found: Found, kept: readonly Found[]): boolean;
  /** The reported domains that stay. By default they are admitted in turn, from the best E-value on. */
  choose?(reported: Found<Domain>[]): Found[];
  /** Also drops the hits that had no reported domain to lose. */
  needsDomain?: boolean;
}

export const NO_OVERLAPS: DomainRule = {
  admits: ({ domain }, kept) => !kept.some((other) => overlap(domain, other.domain)),
  choose(reported) {
    const best = bestDisjointDomains(reported.map(({ domain }) => domain));
    return reported.filter(({ domain }) => best.has(domain));
  },
};

export function coverageRule(least: number): DomainRule {
  return {
    admits: ({ model, domain }) => (domain.modelTo - domain.modelFrom + 1) / model.length >= least,
    needsDomain: true,
  };
}

/** As Pfam annotates: of two overlapping domains of one clan only the better stays, unless either may nest. */
export function clanRule(clans: ClanTable): DomainRule {
  const holds = (outer: Family, inner: Family, model: ModelInfo): boolean =>
    [inner.name ?? model.name, withoutVersion(inner.accession ?? model.accession ?? '')]
      .some((key) => outer.nests?.includes(key));
  const areRivals = (a: ModelInfo, b: ModelInfo): boolean => {
    const [first = {}, second = {}] = [a, b].map((model) => rowFor(clans, model));
    return Boolean(first.clan) && first.clan === second.clan && !holds(first, second, b) && !holds(second, first, a);
  };
  return {
    admits: ({ model, domain }, kept) =>
      !kept.some((other) => overlap(domain, other.domain) && areRivals(model, other.model)),
  };
}

function admitInTurn(rule: DomainRule, candidates: readonly Found[], kept: Found[] = []): Found[] {
  for (const found of candidates) if (rule.admits(found, kept)) kept.push(found);
  return kept;
}

const byScore = (a: Found, b: Found): number => b.domain.score - a.domain.score || a.model.index - b.model.index;
const byEvalue = (a: Found<Domain>, b: Found<Domain>): number => a.domain.evalue - b.domain.evalue || byScore(a, b);

/** An included domain that is also reported is another object, at the same place. */
const asReported = ({ domains }: Hit, included: ScoredDomain): Domain | undefined => domains.find(
  ({ sequenceFrom, sequenceTo }) => sequenceFrom === included.sequenceFrom && sequenceTo === included.sequenceTo,
);

/**
 * The hits of one sequence with the domains that stay, and without the hits that lose all of theirs. A domain that is
 * included but not reported is held to the same rule, but never displaces a reported one.
 */
export function applyRule(rule: DomainRule, hits: readonly Hit[]): Hit[] {
  const reported = hits.flatMap(({ model, domains }) => domains.map((domain) => ({ model, domain })));
  const chosen = rule.choose?.(reported) ?? admitInTurn(rule, reported.sort(byEvalue));
  const winners = new Set(chosen.map(({ domain }) => domain));
  const left = hits.filter(({ domains }) =>
    (domains.length === 0 ? !rule.needsDomain : domains.some((domain) => winners.has(domain))));

  const unreported = left.flatMap((hit) => (hit.includedDomains ?? [])
    .filter((domain) => !asReported(hit, domain)).map((domain) => ({ model: hit.model, domain })));
  const kept = new Set(admitInTurn(rule, unreported.sort(byScore), chosen).map(({ domain }) => domain));
  return left.map((hit) => {
    const includedDomains = hit.includedDomains?.filter((domain) => kept.has(asReported(hit, domain) ?? domain));
    const domains = hit.domains.filter((domain) => kept.has(domain));
    return { ...hit, domains, ...(includedDomains && { includedDomains }) };
  });
}

/** The hit with the domains that meet a table's limits on their coverage and E-value; undefined if it loses all. */
export function withinRowLimits(hit: Hit, row: CutoffRow = {}): Hit | undefined {
  const { domainEvalue, modelCoverage = 0, sequenceCoverage = 0 } = row;
  if (domainEvalue === undefined && !modelCoverage && !sequenceCoverage) return hit;
  const ofModel = coverageRule(modelCoverage);
  const admits: DomainRule['admits'] = (found, kept) => {
    // A domain that is not reported has no E-value.
    const { sequenceFrom, sequenceTo, evalue = Infinity } = found.domain as ScoredDomain & Partial<Domain>;
    return ofModel.admits(found, kept) && evalue <= (domainEvalue ?? Infinity)
      && (sequenceTo - sequenceFrom + 1) / hit.sequence.length >= sequenceCoverage;
  };
  return applyRule({ admits, needsDomain: true }, [hit])[0];
}
