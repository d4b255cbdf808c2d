// A multiple sequence alignment, with the annotation that Stockholm files can hold.
import type { Cutoff, CutoffName } from '../model/model.js';
import { packBatch, type ResidueMarkup, type SequenceBatch, type SequenceHeader } from '../sequences/batch.js';

export const ALIGNMENT_FORMATS = ['stockholm', 'selex', 'msf', 'clustal', 'phylip', 'a2m'] as const;
export type AlignmentFormat = typeof ALIGNMENT_FORMATS[number];

/** Free-text annotation that hmmstream only passes on: Stockholm's other `#=GF` and `#=GS` lines. */
export type Note = [tag: string, text: string];

/** Strings of a character per column, under their Stockholm tags. */
export type Markup = Record<string, string>;

export interface AlignmentRow extends SequenceHeader {
  /** Residues and gaps, a character per column. The gaps are `.`, `-`, `_`, `~` and space. */
  text: string;
  /** Given for every row or for none. */
  weight?: number;
  /** `SS` is secondary structure and `SA` surface accessibility. */
  markup?: Markup;
  notes?: Note[];
}

export interface AlignmentHeader {
  name?: string;
  accession?: string;
  description?: string;
  author?: string;
  cutoffs?: Partial<Record<CutoffName, Cutoff>>;
  /** `RF`, `SS_cons`, `SA_cons` and any other annotation of the columns. */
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

/** A row without its gaps. A residue that is not a letter becomes X. */
export function ungap(row: AlignmentRow): SequenceHeader & ResidueMarkup & { residues: string } {
  const { name, accession, description, text, markup } = row;
  const underResidues = (line?: string): string | undefined =>
    line?.split('').filter((_, column) => !isGap(text, column)).join('');
  return {
    name, accession, description,
    residues: withoutGaps(text).replace(/[^A-Za-z]/g, 'X'),
    structure: underResidues(markup?.SS),
    accessibility: underResidues(markup?.SA),
  };
}

export function alignmentToBatch({ rows }: Alignment): SequenceBatch {
  const sequences = rows.map(ungap);
  const markup = sequences.map(({ structure, accessibility }) =>
    (structure ?? accessibility) === undefined ? undefined : { structure, accessibility });
  return { ...packBatch(sequences), ...(markup.some(Boolean) ? { markup } : {}) };
}
