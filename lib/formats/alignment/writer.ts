// What the alignment writers share. A file is a series of sections, such as the blocks of an interleaved format,
// and each row adds text to every section. So a writer sees each row once and keeps none.
import type { AlignmentHeader, AlignmentRow } from '../../alignment/alignment.js';
import { byteLength, word } from '../../base/text.js';
import type { AlphabetName } from '../../sequences/alphabet.js';

export const BLOCK_COLUMNS = 50;
export const HMMER3_BLOCK_COLUMNS = 60;

export interface AlignmentWriter {
  /** What a row adds to each section. */
  row(row: AlignmentRow): string[];
  /** The text before the first section, then the text after each section. Called after the last row. */
  frame(): string[];
}

/** A name as one word that cannot be taken for a comment, markup or the end of an alignment. */
export function rowLabel(name: string): string {
  return word(name).replace(/^(?:[#%]|\/(?=\/)|$)/, '_');
}

/** What a writer must know of all the rows before it can write the first. */
export class RowSurvey {
  count = 0;
  nameWidth = 0;
  readonly fields = { weight: false, accession: false, description: false };
  readonly noteTags = new Set<string>();
  readonly markupTags = new Set<string>();

  add(row: Omit<AlignmentRow, 'text'>): void {
    this.count++;
    this.nameWidth = Math.max(this.nameWidth, byteLength(rowLabel(row.name)));
    this.fields.weight ||= row.weight !== undefined;
    this.fields.accession ||= Boolean(row.accession);
    this.fields.description ||= Boolean(row.description);
    for (const [tag] of row.notes ?? []) this.noteTags.add(tag);
    for (const tag in row.markup) this.markupTags.add(tag);
  }
}

export interface Outline {
  header: AlignmentHeader;
  rows: RowSurvey;
  columns: number;
  alphabet: AlphabetName;
  /** Stockholm only: every row on one line. */
  oneBlock?: boolean;
  /** A3M only: the rows come as it has them, and not in `columns` columns. */
  unpadded?: boolean;
  /** Asked only by the writers that care, since it takes a pass over the rows. */
  hasRepeatedNames(): boolean;
}

/** Cuts text into pieces of `width` characters. Spaces, which are gaps, become dots. */
export function pieces(text: string, width = BLOCK_COLUMNS): string[] {
  const dotted = text.replaceAll(' ', '.');
  const result = [];
  for (let start = 0; start < text.length; start += width) result.push(dotted.slice(start, start + width));
  return result;
}

/** For each block, the lines that hold its share of these texts, each after its label. */
export function blockLines(lines: readonly (readonly [label: string, text?: string])[], width?: number): string[] {
  const blocks: string[] = [];
  for (const [label, text = ''] of lines) {
    pieces(text, width).forEach((piece, block) => blocks[block] = `${blocks[block] ?? ''}${label}${piece}\n`);
  }
  return blocks;
}

/** What follows each block: a blank line, but for the last. */
export function blockEnds(columns: number, width = BLOCK_COLUMNS): string[] {
  const count = Math.ceil(columns / width);
  return Array.from({ length: count }, (_, block) => (block < count - 1 ? '\n' : ''));
}
