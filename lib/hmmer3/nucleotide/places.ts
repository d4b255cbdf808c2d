// A hit's places on the DNA as given, as nhmmer shows them: on the minus strand they count down.
import type { Comparison, ScoredDomain, SequenceInfo } from '../../results/records.js';
import type { Origin } from '../../sequences/batch.js';
import { type Labels, labelsOf } from '../report/labels.js';

export type Ends = [from: number, to: number];

export interface Places {
  strand: '+' | '-';
  alignment: Ends;
  envelope: Ends;
}

export function placesOf({ sequence, domains: [domain] }: Pick<Comparison, 'sequence' | 'domains'>): Places {
  const { strand, start } = sequence.origin as Origin;
  const { sequenceFrom, sequenceTo, envelopeFrom = sequenceFrom, envelopeTo = sequenceTo } = domain;
  const place = (position: number): number => (strand === '+' ? start + position - 1 : start - position + 1);
  return {
    strand, alignment: [place(sequenceFrom), place(sequenceTo)], envelope: [place(envelopeFrom), place(envelopeTo)],
  };
}

/** Places the domain as if so many more residues of its strand came before it. */
export function moveOn(domain: ScoredDomain, residues: number): void {
  domain.envelopeFrom = (domain.envelopeFrom ?? domain.sequenceFrom) + residues;
  domain.envelopeTo = (domain.envelopeTo ?? domain.sequenceTo) + residues;
  domain.sequenceFrom += residues;
  domain.sequenceTo += residues;
}

/** Both strands go by the DNA's own name. */
export const dnaLabels = (sequence: SequenceInfo): Labels => labelsOf({ ...sequence, origin: undefined });
