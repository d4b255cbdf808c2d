// Hits as tab-separated rows, one for each domain.
import { fixed, general } from '../base/numbers.js';
import { printable } from '../base/text.js';
import type { Domain, Hit, SequenceInfo } from '../results/records.js';
import { dnaPlace, nameSuffix, readingFramePlace } from '../sequences/origin.js';

type BareHit = Omit<Hit, 'type'>;

/** Columns that a table has all of, or none. */
export interface ColumnGroup {
  names: readonly string[];
  /** Undefined leaves the cells empty. */
  cells(hit: BareHit, domain: Domain): (string | number | boolean | undefined)[] | undefined;
}

/** A spreadsheet runs a cell that starts like a formula; a CSV reader takes a leading quote to open a long cell. */
const NEEDS_APOSTROPHE = /^ *[=+\-@"]/;

export function textCell(text = ''): string {
  const cell = printable(text);
  return NEEDS_APOSTROPHE.test(cell) ? `'${cell}` : cell;
}

/** R takes a quote anywhere in a cell to open a long one, unless the cell is itself quoted as in CSV. */
export const portableCell = (cell: string): string => (cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell);

/** The record that a CDS lies on. In a sample, that of a reading frame or a strand too. */
export function dnaNameOf({ origin, sample, seqid, name }: SequenceInfo): string | undefined {
  return origin?.cds?.dnaName ?? (origin && sample ? seqid ?? name : undefined);
}

/** The name and the ends on the DNA of a CDS or an open reading frame. */
export function readingFrameOf(sequence: SequenceInfo): [name: string, from: number, to: number] | [] {
  const place = sequence.origin && readingFramePlace(sequence.origin, sequence.length);
  return place ? [sequence.name + nameSuffix(sequence), place.from, place.to] : [];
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
  cdsColumns: { names: ['dna_name'], cells: ({ sequence }) => [textCell(dnaNameOf(sequence))] },
  clanColumn: { names: ['clan'], cells: ({ clan }) => [textCell(clan ?? '')] },
  annotationColumns: {
    names: [
      'model_accession', 'model_description', 'cutoff_source', 'cutoff', 'domain_cutoff', 'protein_id', 'locus_tag',
      'orf', 'orf_from', 'orf_to',
    ],
    cells({ model, cutoff, sequence }) {
      const [frameName, from, to] = readingFrameOf(sequence);
      const evalue = cutoff?.evalue === undefined ? undefined : general(cutoff.evalue, 6);
      return [
        textCell(model.accession), textCell(model.description), cutoff?.source, cutoff?.score ?? evalue,
        cutoff?.domainScore, textCell(sequence.proteinId), textCell(sequence.locusTag), textCell(frameName), from, to,
      ];
    },
  },
  copiesColumn: { names: ['copies'], cells: ({ copies }) => [copies] },
} satisfies Record<string, ColumnGroup>;

export function tsvHeader(groups: readonly ColumnGroup[]): string {
  return `${groups.flatMap(({ names }) => names).join('\t')}\n`;
}

export function tsvRows(hit: BareHit, groups: readonly ColumnGroup[], isPortable = false): string {
  const cellsOf = (domain: Domain, { names, cells }: ColumnGroup): string =>
    (cells(hit, domain) ?? names.map(() => '')).join('\t');
  return hit.domains.map((domain) => {
    const row = groups.map((group) => cellsOf(domain, group)).join('\t');
    return `${isPortable && row.includes('"') ? row.split('\t').map(portableCell).join('\t') : row}\n`;
  }).join('');
}
