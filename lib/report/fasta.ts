// Hits as FASTA: their domains, their whole sequences, or the match columns of their alignments.
import { printable, word } from '../base/text.js';
import { fastaRecord } from '../formats/alignment/a2m.js';
import type { DomainPath } from '../model/path.js';
import type { Hit, SequenceInfo } from '../results/records.js';
import { nameSuffix } from '../sequences/origin.js';
import { featuredDomains } from './gff3.js';
import { domainRange } from './row-names.js';

type BareHit = Omit<Hit, 'type'>;
type Aligned = DomainPath & { residues: string; score: number };

export const LINE_RESIDUES = 60;

const alignmentsOf = (hit: BareHit): Aligned[] => featuredDomains(hit).map((domain) => domain.whole ?? domain);

/** The residues at the nodes that the path goes through, with a gap at each delete. */
function matchedResidues({ states, residues }: Aligned): string {
  let [row, next] = ['', 0];
  for (const state of states) {
    if (state !== 'I') row += state === 'D' ? '-' : residues[next];
    if (state !== 'D') next++;
  }
  // HMMER 3 keeps stops and gap characters as residues. A tree program would refuse them.
  return row.toUpperCase().replace(/[^A-Z-]/g, '-');
}

/** The pieces must be in the order of their nodes. */
function matchColumns(pieces: readonly Aligned[], nodes: number): string {
  return pieces.reduce((row, piece) => row.padEnd(piece.modelFrom - 1, '-') + matchedResidues(piece), '')
    .padEnd(nodes, '-');
}

const precedes = (a: Aligned, b: Aligned): boolean => a.modelTo < b.modelFrom && a.sequenceTo < b.sequenceFrom;

/** One row for a hit: its best domain, and those others that go on with it, as when a long insert splits a match. */
export function hitColumns(hit: BareHit): string {
  const pieces: Aligned[] = [];
  for (const piece of alignmentsOf(hit).sort((a, b) => b.score - a.score)) {
    if (pieces.every((kept) => precedes(kept, piece) || precedes(piece, kept))) pieces.push(piece);
  }
  return matchColumns(pieces.sort((a, b) => a.modelFrom - b.modelFrom), hit.model.length);
}

const nameOf = ({ sample, name }: SequenceInfo): string => word(sample === undefined ? name : `${sample}|${name}`);

function record({ model, sequence }: BareHit, suffix: string, residues: string): string {
  const description = printable([word(model.name), sequence.description].filter(Boolean).join(' '));
  return fastaRecord({ name: nameOf(sequence) + suffix, description, residues }, LINE_RESIDUES);
}

/** A record for each domain, as `>sample|name/from-to model description`. */
export function domainRecords(hit: BareHit, isAligned: boolean): string {
  return alignmentsOf(hit).map((path) => record(
    hit, `/${domainRange(hit.sequence, path)}`, isAligned ? matchColumns([path], hit.model.length) : path.residues,
  )).join('');
}

/** Returns a function that gives a hit's whole sequence, unless the hit before it gave that. */
export function sequenceRecords(isPerModel: boolean): (hit: BareHit) => string {
  let latest: string | undefined;
  return (hit) => {
    const { sequence, model, domains } = hit;
    const key = `${sequence.index} ${isPerModel && model.index}`;
    if (domains.length === 0 || key === latest) return '';
    latest = key;
    return record(hit, nameSuffix(sequence), sequence.residues as string);
  };
}
