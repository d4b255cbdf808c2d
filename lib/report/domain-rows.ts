// The domains of hits as the rows of a multiple alignment, and what else each engine puts in that alignment.
import type { AlignmentHeader } from '../alignment/alignment.js';
import type { TracedSequence } from '../alignment/layout.js';
import type { Model } from '../model/model.js';
import type { EngineName, Hit, ScoredDomain, SearchStart, WholeDomain } from '../results/records.js';
import { domainRange, RowNamer } from './row-names.js';

function tracedDomain(domain: ScoredDomain | WholeDomain): Pick<TracedSequence, 'residues' | 'path'> {
  const { residues, modelFrom, modelTo, states } = domain;
  return { residues, path: { sequenceFrom: 1, sequenceTo: residues.length, modelFrom, modelTo, states } };
}

function subsequenceRow({ sequence }: Hit, domain: ScoredDomain | WholeDomain, remark = ''): TracedSequence {
  return {
    name: `${sequence.name}/${domainRange(sequence, domain)}`,
    accession: sequence.accession,
    description: `${remark}[subseq from] ${sequence.description || sequence.name}`,
    ...tracedDomain(domain),
  };
}

/** The rows that HMMER 3 saves with `-A`. */
export function includedDomainRows(hit: Hit): TracedSequence[] {
  return (hit.includedDomains ?? hit.domains.filter(({ included }) => included))
    .map((domain) => ({ ...subsequenceRow(hit, domain), posteriors: domain.posteriors?.replaceAll('.', '') }));
}

/** One row for each whole domain that has an included piece. */
function wholeDomainRows(hit: Hit): TracedSequence[] {
  const wholes = hit.domains.flatMap(({ included, whole }) => (included && whole ? [whole] : []));
  const distinct = new Map(wholes.map((whole) => [domainRange(hit.sequence, whole), whole]));
  return Array.from(distinct.values(), (whole) => subsequenceRow(hit, whole, whole.fragment ? '[fragment] ' : ''));
}

interface DomainRows {
  /** Starts an alignment, and returns the function that gives a hit's rows. */
  start(search: SearchStart): (hit: Hit) => TracedSequence[];
  header(model: Model): AlignmentHeader;
}

export const DOMAIN_ROWS: Record<EngineName, DomainRows> = {
  hmmer2: {
    start() {
      const namer = new RowNamer();
      return (hit) => hit.domains.map((domain) => {
        const { accession, description } = hit.sequence;
        return { name: namer.nameOf(hit, domain), accession, description, ...tracedDomain(domain) };
      });
    },
    header: ({ name }) => ({ name }),
  },
  hmmer3: {
    start: ({ wholeDomains }) => (wholeDomains ? wholeDomainRows : includedDomainRows),
    header: ({ name, accession, description }) => ({ name, accession, description }),
  },
};
