// The domains of hits as the rows of a multiple alignment, and what else each engine puts in that alignment.
import type { AlignmentHeader } from '../alignment/alignment.js';
import type { TracedSequence } from '../alignment/layout.js';
import type { Model } from '../model/model.js';
import type { EngineName, Hit, ScoredDomain } from '../results/records.js';
import type { Sequence } from '../sequences/batch.js';
import { domainRange, RowNamer } from './row-names.js';

function tracedDomain(domain: ScoredDomain): Pick<TracedSequence, 'residues' | 'path'> {
  const { residues, modelFrom, modelTo, states } = domain;
  return { residues, path: { sequenceFrom: 1, sequenceTo: residues.length, modelFrom, modelTo, states } };
}

/** A sequence as the path through the model that was made from it. */
export function queryRow({ name, accession, description, residues }: Sequence): TracedSequence {
  const { length } = residues;
  const path = { sequenceFrom: 1, sequenceTo: length, modelFrom: 1, modelTo: length, states: 'M'.repeat(length) };
  return { name, accession, description, residues, path };
}

/** The rows that HMMER 3 saves with `-A`. */
export function includedDomainRows({ sequence, domains, includedDomains }: Hit): TracedSequence[] {
  return (includedDomains ?? domains.filter(({ included }) => included)).map((domain) => ({
    name: `${sequence.name}/${domainRange(sequence, domain)}`,
    accession: sequence.accession,
    description: `[subseq from] ${sequence.description || sequence.name}`,
    ...tracedDomain(domain),
    posteriors: domain.posteriors?.replaceAll('.', ''),
  }));
}

interface DomainRows {
  /** Starts an alignment, and returns the function that gives a hit's rows. */
  start(): (hit: Hit) => TracedSequence[];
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
    start: () => includedDomainRows,
    header: ({ name, accession, description }) => ({ name, accession, description }),
  },
};
