// A multiple sequence alignment, with the annotation that Stockholm files can hold.
import type { Cutoff, CutoffName } from '../model/model.js';
import {
  packBatch, type ResidueMarkup, type Sequence, type SequenceBatch, type SequenceHeader,
} from '../sequences/batch.js';
import { type Dialect, isHmmer3 } from '../sequences/dialect.js';

export const ALIGNMENT_FORMATS = [
  'stockholm', 'pfam', 'selex', 'msf', 'clustal', 'psiblast', 'phylip', 'phylips', 'nexus', 'afa', 'a2m', 'a3m',
] as const;
export type AlignmentFormat = typeof ALIGNMENT_FORMATS[number];

/** The engine whose habits to follow, where the two read or write a format differently. */
export const ALIGNMENT_DIALECTS = ['hmmer2', 'hmmer3'] as const;
export type AlignmentDialect = typeof ALIGNMENT_DIALECTS[number];

/** Free-text annotation that hmmstream only passes on: Stockholm's other `#=GF` and `#=GS` lines. */
export type Note = [tag: string, text: string];

/** Strings of a character per column, under their Stockholm tags. */
export type Markup = Record<string, string>;

export interface AlignmentRow extends SequenceHeader {
  /** Residues and gaps, a character per column. The gaps are `.`, `-`, `_`, `~` and space. */
  text: string;
  /** Given for every row or for none. */
  weight?: number;
  /** `SS` is secondary structure, `SA` surface accessibility and `PP` posterior probability. */
  markup?: Markup;
  notes?: Note[];
}

export interface AlignmentHeader {
  name?: string;
  accession?: string;
  description?: string;
  author?: string;
  cutoffs?: Partial<Record<CutoffName, Cutoff>>;
  /** `RF`, `MM`, `SS_cons`, `PP_cons` and any other annotation of the columns. */
  markup?: Markup;
  notes?: Note[];
  comments?: string[];
}

export interface Alignment extends AlignmentHeader {
  rows: AlignmentRow[];
  /** The format that it was read from. */
  format?: AlignmentFormat;
}

export const GAPS = /[-._~ ]/g;
const GAP_RUNS = new RegExp(`${GAPS.source}+`, 'g');
const GAP_CODES = Uint8Array.from({ length: 128 }, (_, code) => Number(String.fromCharCode(code).search(GAPS) === 0));

export function isGap(text: string, column: number): boolean {
  return GAP_CODES[text.charCodeAt(column)] === 1;
}

export function withoutGaps(text: string): string {
  return text.replace(GAP_RUNS, '');
}

export function columnCount({ rows }: Alignment): number {
  return rows[0].text.length;
}

/** GCG's checksum of one row. */
export function rowChecksum(text: string): number {
  const upper = text.toUpperCase();
  let sum = 0;
  for (let column = 0; column < upper.length; column++) sum += (column % 57 + 1) * upper.charCodeAt(column);
  return sum % 10000;
}

export function alignmentChecksum({ rows }: Alignment): number {
  return rows.reduce((sum, { text }) => (sum + rowChecksum(text)) % 10000, 0);
}

/** A row without its gaps. A residue that is not a letter becomes X, but for `*` in HMMER 3's dialect. */
export function ungap(row: AlignmentRow, dialect: Dialect = {}): Sequence & ResidueMarkup {
  const { name, accession, description, text, markup } = row;
  const underResidues = (line?: string): string | undefined =>
    line?.split('').filter((_, column) => !isGap(text, column)).join('');
  return {
    name, accession, description,
    residues: withoutGaps(text).replace(isHmmer3(dialect) ? /[^A-Za-z*]/g : /[^A-Za-z]/g, 'X'),
    structure: underResidues(markup?.SS),
    accessibility: underResidues(markup?.SA),
  };
}

export function alignmentToBatch({ rows }: Alignment, dialect?: Dialect): SequenceBatch {
  const sequences = rows.map((row) => ungap(row, dialect));
  const markup = sequences.map(({ structure, accessibility }) =>
    (structure ?? accessibility) === undefined ? undefined : { structure, accessibility });
  return { ...packBatch(sequences, dialect), ...(markup.some(Boolean) ? { markup } : {}) };
}
