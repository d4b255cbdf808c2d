// Hits as tab-separated rows, one for each domain.
import { fixed, general } from '../base/numbers.js';
import { printable } from '../base/text.js';
import type { Domain, Hit, SequenceInfo } from '../results/records.js';
import { dnaPlace } from '../sequences/origin.js';

const COLUMNS = [
  'sequence', 'model', 'domain', 'domains', 'seq_from', 'seq_to', 'seq_length', 'hmm_from', 'hmm_to', 'hmm_length',
  'score', 'evalue', 'null2', 'seq_score', 'seq_evalue', 'description',
];
const DNA_COLUMNS = ['strand', 'frame', 'dna_from', 'dna_to'];

/** A spreadsheet runs a cell that starts like a formula; a CSV reader takes a leading quote to open a long cell. */
const NEEDS_APOSTROPHE = /^ *[=+\-@"]/;

function textCell(text = ''): string {
  const cell = printable(text);
  return NEEDS_APOSTROPHE.test(cell) ? `'${cell}` : cell;
}

export function tsvHeader(withDna: boolean): string {
  return `${[...COLUMNS, ...(withDna ? DNA_COLUMNS : [])].join('\t')}\n`;
}

function dnaCells({ origin }: SequenceInfo, { sequenceFrom, sequenceTo }: Domain): (string | number)[] {
  if (!origin) return DNA_COLUMNS.map(() => '');
  const { from, to } = dnaPlace(origin, sequenceFrom, sequenceTo);
  return [origin.strand, origin.frame ?? '', from, to];
}

export function tsvRows(hit: Omit<Hit, 'type'>, withDna: boolean): string {
  const { sequence, model } = hit;
  const names = [textCell(sequence.name), textCell(model.name)];
  const whole = [fixed(hit.score, 1), general(hit.evalue, 2), textCell(sequence.description)];
  return hit.domains.map((domain) => `${[
    ...names, domain.number, hit.domainCount,
    domain.sequenceFrom, domain.sequenceTo, sequence.length, domain.modelFrom, domain.modelTo, model.length,
    fixed(domain.score, 1), general(domain.evalue, 2), fixed(domain.null2, 1),
    ...whole, ...(withDna ? dnaCells(sequence, domain) : []),
  ].join('\t')}\n`).join('');
}
