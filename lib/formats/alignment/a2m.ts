// The formats that look like FASTA. In aligned FASTA every gap is written out and case means nothing; in A3M lower
// case is an insert, which other rows do not pad. A2M is the first to HMMER 2 and the second to HMMER 3.
import type { Alignment, AlignmentRow } from '../../alignment/alignment.js';
import { printable, word } from '../../base/text.js';
import type { Sequence } from '../../sequences/batch.js';
import type { LineParser } from '../line-parser.js';
import { byCase, matchColumnCount, padInserts } from './case-columns.js';
import { AlignmentDraft, type ParserOptions, splitWord } from './draft.js';
import { type AlignmentWriter, type Outline, pieces } from './writer.js';

const LINE_COLUMNS = 60;
/** HH-suite's records that annotate the columns. */
const ANNOTATION = /^(ss|sa|aa)_(pred|conf|dssp)$/;
/** What MMseqs2 and ColabFold put between the alignments of one file. */
export const A3M_SEPARATOR = '\0';
const NOT_A_COLUMN = /[\s\d\0]+/g;

function createParser(draft: AlignmentDraft, finish: () => Alignment): LineParser<Alignment> {
  let row: AlignmentRow | 'annotation' | undefined;
  return {
    line(text, lineNumber) {
      const line = (text.startsWith(A3M_SEPARATOR) ? text.slice(1) : text).trim();
      draft.line = lineNumber;
      if (line.startsWith('>')) {
        const [name, description] = splitWord(line.slice(1));
        row = ANNOTATION.test(name) ? 'annotation' : Object.assign(draft.addRow(name), description && { description });
      } else if (row === 'annotation' || /^([#%;]|$)/.test(line)) {
        return undefined;
      } else if (row) {
        draft.extend(row, line.replace(NOT_A_COLUMN, ''));
      } else {
        throw draft.error('expected a ">" line, which starts a row of aligned FASTA');
      }
      return undefined;
    },
    end: () => (draft.rows.length > 0 ? finish() : undefined),
  };
}

/** Whether the rows have the same match columns by case, and do not line up as they stand. */
function hasUnpaddedInserts(rows: readonly AlignmentRow[]): boolean {
  const [{ text: first }] = rows;
  const matchCount = matchColumnCount(first);
  if (matchCount === 0 || rows.some(({ text }) => matchColumnCount(text) !== matchCount)) return false;
  if (rows.some(({ text }) => text.length !== first.length)) return true;
  if (matchCount === first.length || rows.some(({ text }) => text.includes('.'))) return false;
  const shape = (text: string): string => text.replace(/[^a-z]/g, '-').replace(/[a-z]/g, '.');
  const firstShape = shape(first);
  return rows.some(({ text }) => shape(text) !== firstShape);
}

export function createAfaParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('afa', options);
  return createParser(draft, () => draft.finish());
}

export function createA3mParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('a3m', options);
  return createParser(draft, () => {
    padInserts(draft);
    return draft.finish();
  });
}

/** Aligned FASTA or A3M, whichever the rows fit. */
export function createA2mParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('a2m', options);
  return createParser(draft, () => {
    const { rows } = draft;
    if (!hasUnpaddedInserts(rows)) return draft.finish();
    if (rows.every(({ text }) => text.length === rows[0].text.length)) {
      draft.noteAt(undefined, 'lower case was read as inserts, as in A3M; if it is not, give the format as afa');
    }
    padInserts(draft);
    return { ...draft.finish(), format: 'a3m' };
  });
}

/** In A2M as SAM defines it, O marks a free insertion and is no residue. */
export function createHmmer3A2mParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('a2m', options);
  return createParser(draft, () => {
    for (const row of draft.rows) row.text = row.text.replaceAll('O', '');
    padInserts(draft);
    return draft.finish();
  });
}

const inLines = (text: string, width: number): string => pieces(text, width).map((line) => `${line}\n`).join('');

export function fastaRecord({ name, description = '', residues }: Sequence, width: number): string {
  return `>${word(name) || '_'} ${printable(description)}\n${inLines(residues, width)}`;
}

/** A name that would be read as annotation gets a `_`. */
const rowName = (name: string): string => (ANNOTATION.test(name) ? `_${name}` : word(name) || '_');

/** What would be dropped, or would make a title or a comment of its line, becomes X. */
function symbols({ text }: AlignmentRow): string {
  return text.replace(/[>\d]|([#%;])/g, (_, sign: string, column: number) =>
    (sign && column % LINE_COLUMNS ? sign : 'X'));
}

function titleLine(name: string, ...details: (string | undefined)[]): string {
  return `>${printable([name, ...details.filter(Boolean)].join(' '))}\n`;
}

export function hmmer3FastaRecord({ name, accession, description, residues }: Sequence): string {
  return titleLine(word(name) || '_', accession, description) + inLines(residues, LINE_COLUMNS);
}

function createWriter(record: (row: AlignmentRow) => string): AlignmentWriter {
  return { row: (row) => [record(row)], frame: () => ['', ''] };
}

export function createAfaWriter(): AlignmentWriter {
  return createWriter((row) => fastaRecord({ ...row, name: rowName(row.name), residues: symbols(row) }, LINE_COLUMNS));
}

function createHmmer3Writer(textOf: (row: AlignmentRow) => string): AlignmentWriter {
  return createWriter((row) => hmmer3FastaRecord({ ...row, name: rowName(row.name), residues: textOf(row) }));
}

export function createHmmer3AfaWriter(): AlignmentWriter {
  return createHmmer3Writer(symbols);
}

export function createHmmer3A2mWriter(outline: Outline): AlignmentWriter {
  const unpadded = byCase(outline, '');
  return createHmmer3Writer((row) => unpadded(row).replaceAll('O', 'X'));
}

/** Each row is on one line, as structure predictors expect. */
export function createA3mWriter(outline: Outline): AlignmentWriter {
  const unpadded = outline.unpadded ? ({ text }: AlignmentRow) => text.replace(/[*~]/g, '-') : byCase(outline, '');
  return createWriter((row) => `${titleLine(rowName(row.name), row.description)}${unpadded(row)}\n`);
}
