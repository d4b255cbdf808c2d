// Hits as tab-separated rows, one for each domain.
import { fixed, general } from '../base/numbers.js';
import { printable } from '../base/text.js';
import type { Domain, Hit } from '../results/records.js';
import { dnaPlace } from '../sequences/origin.js';

type BareHit = Omit<Hit, 'type'>;

/** Columns that a table has all of, or none. */
export interface ColumnGroup {
  names: readonly string[];
  /** Undefined leaves the cells empty. */
  cells(hit: BareHit, domain: Domain): (string | number | boolean | undefined)[] | undefined;
}

/** A spreadsheet runs a cell that starts like a formula; a CSV reader takes a leading quote to open a long cell. */
const NEEDS_APOSTROPHE = /^ *[=+\-@"]/;

function textCell(text = ''): string {
  const cell = printable(text);
  return NEEDS_APOSTROPHE.test(cell) ? `'${cell}` : cell;
}

export const COMMON_COLUMNS: ColumnGroup = {
  names: [
    'sequence', 'model', 'domain', 'domains', 'seq_from', 'seq_to', 'seq_length', 'hmm_from', 'hmm_to', 'hmm_length',
    'score', 'evalue', 'null2', 'seq_score', 'seq_evalue', 'description',
  ],
  cells: ({ sequence, model, domainCount, score, evalue }, domain) => [
    textCell(sequence.name), textCell(model.name), domain.number, domainCount,
    domain.sequenceFrom, domain.sequenceTo, sequence.length, domain.modelFrom, domain.modelTo, model.length,
    fixed(domain.score, 1), general(domain.evalue, 2), fixed(domain.null2, 1),
    fixed(score, 1), general(evalue, 2), textCell(sequence.description),
  ],
};

/** It comes before the common ones. */
export const SAMPLE_COLUMN: ColumnGroup = { names: ['sample'], cells: ({ sequence }) => [textCell(sequence.sample)] };

/** In the order in which they follow the common ones. A new group goes last, so that no column moves. */
export const OPTIONAL_COLUMNS = {
  dnaColumns: {
    names: ['strand', 'frame', 'dna_from', 'dna_to'],
    cells({ sequence: { origin } }, { sequenceFrom, sequenceTo }) {
      if (!origin) return undefined;
      const { strand, from, to } = dnaPlace(origin, sequenceFrom, sequenceTo);
      return [strand, origin.frame, from, to];
    },
  },
  hmmer3Columns: {
    names: ['env_from', 'env_to', 'conditional_evalue', 'accuracy', 'included'],
    cells(_hit, { envelopeFrom, envelopeTo, conditionalEvalue, accuracy = 0, included }) {
      if (conditionalEvalue === undefined) return undefined;
      return [envelopeFrom, envelopeTo, general(conditionalEvalue, 2), fixed(accuracy, 2), included];
    },
  },
  wholeColumns: {
    names: ['whole_from', 'whole_to', 'whole_score', 'fragment'],
    cells: (_hit, { whole }) => whole && [whole.sequenceFrom, whole.sequenceTo, fixed(whole.score, 1), whole.fragment],
  },
  cdsColumns: { names: ['dna_name'], cells: ({ sequence }) => [textCell(sequence.origin?.cds?.dnaName)] },
  clanColumn: { names: ['clan'], cells: ({ clan }) => [textCell(clan ?? '')] },
} satisfies Record<string, ColumnGroup>;

export function tsvHeader(groups: readonly ColumnGroup[]): string {
  return `${groups.flatMap(({ names }) => names).join('\t')}\n`;
}

export function tsvRows(hit: BareHit, groups: readonly ColumnGroup[]): string {
  const cellsOf = (domain: Domain, { names, cells }: ColumnGroup): string =>
    (cells(hit, domain) ?? names.map(() => '')).join('\t');
  return hit.domains.map((domain) => `${groups.map((group) => cellsOf(domain, group)).join('\t')}\n`).join('');
}
