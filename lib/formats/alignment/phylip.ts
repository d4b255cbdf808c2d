// Phylip. Its first line gives the size but not the variant: a name is ten characters or one word, and the rows are
// interleaved or follow one another. The reader takes the variant in which every row has the size promised.
import { type Alignment, GAPS } from '../../alignment/alignment.js';
import { alignLeft, cut } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, type ParserOptions, splitWord } from './draft.js';
import {
  type AlignmentWriter, BLOCK_COLUMNS, blockEnds, HMMER3_BLOCK_COLUMNS, type Outline, pieces, rowLabel,
} from './writer.js';

const NAME_WIDTH = 10;
const NOT_A_SYMBOL = /[^A-Za-z?*-]+/g;

interface Size {
  rows: number;
  columns: number;
}

interface Line {
  text: string;
  lineNumber: number;
}

interface Row extends Line {
  name: string;
}

interface Variant {
  sequential: boolean;
  splitName(line: string): [name: string, rest: string];
  /** What it drops from a row. */
  ignored: RegExp;
}

/** Digits and signs that make a word longer than ten characters cannot be residues, so they belong to the name. */
function strictName(line: string): [string, string] {
  const field = cut(line, NAME_WIDTH);
  const overflow = /\s/.test(field) ? '' : /^[^\sA-Za-z?*.~-]+(?=\s)/.exec(line.slice(field.length))?.[0] ?? '';
  return [field.trim() + overflow, line.slice(field.length + overflow.length)];
}

/** The likelier come first. A dot counts only if the rows are too short without. */
function variants(sequentialFirst: boolean): Variant[] {
  return [NOT_A_SYMBOL, /[^A-Za-z?*.~-]+/g].flatMap((ignored) => [sequentialFirst, !sequentialFirst].flatMap(
    (sequential) => [strictName, splitWord].map((splitName) => ({ sequential, splitName, ignored })),
  ));
}

function readRows(lines: readonly Line[], size: Size, { sequential, splitName, ignored }: Variant): Row[] {
  const rows: Row[] = [];
  lines.forEach(({ text, lineNumber }, index) => {
    const lastIsWhole = (rows.at(-1)?.text.length ?? Infinity) >= size.columns;
    if (rows.length < size.rows && (!sequential || lastIsWhole)) {
      const [name, rest] = splitName(text);
      rows.push({ name, text: rest.replace(ignored, ''), lineNumber });
    } else {
      rows[sequential ? rows.length - 1 : index % size.rows].text += text.replace(ignored, '');
    }
  });
  return rows;
}

/** Rows that are truly interleaved gain the same number of columns in each block. */
function keepsStep(lines: readonly Line[], size: Size, variant: Variant): boolean {
  if (variant.sequential) return true;
  const width = (index: number): number => {
    const { text } = lines[index];
    return (index < size.rows ? variant.splitName(text)[1] : text).replace(variant.ignored, '').length;
  };
  return lines.every((_, index) => index % size.rows === 0 || width(index) === width(index - 1));
}

function chooseRows(draft: AlignmentDraft, lines: readonly Line[], size: Size, sequentialFirst: boolean): Row[] {
  const wholeRows = (rows: Row[]): number => rows.filter(({ text }) => text.length === size.columns).length;
  let best: Row[] | undefined;
  for (const variant of variants(sequentialFirst)) {
    const rows = readRows(lines, size, variant);
    if (wholeRows(rows) === size.rows && keepsStep(lines, size, variant)) return rows;
    if (!best || wholeRows(rows) > wholeRows(best)) best = rows;
  }
  const rows = best as Row[];
  const odd = rows.find(({ text }) => text.length !== size.columns);
  if (!odd && rows.length === size.rows) return rows;
  if (!odd || lines.length < size.rows) {
    throw draft.error(`the first line promises ${size.rows} rows, and there are ${rows.length}`);
  }
  draft.line = odd.lineNumber;
  throw draft.error(`this row has ${odd.text.length} columns, not the ${size.columns} promised`, odd.name);
}

/** A dot is a gap, unless the file never spells out a residue of the first row again: then it stands for that. */
function expandDots([first, ...others]: Row[]): void {
  const repeats = ({ text }: Row): boolean =>
    [...text].some((symbol, column) => symbol === first.text[column] && /[A-Za-z]/.test(symbol));
  if (first.text.includes('.') || others.some(repeats)) return;
  for (const row of others) row.text = row.text.replace(/\./g, (_, column: number) => first.text[column]);
}

/** Bootstrap files hold one alignment after another, each with the same number of rows. */
function isNextSet(line: string, { rows }: Size): boolean {
  return Number(/^\s*(\d+)\s+\d+\s*$/.exec(line)?.[1]) === rows;
}

function createParser(format: 'phylip' | 'phylips', options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft(format, options);
  const lines: Line[] = [];
  let size: Size | undefined;
  let characters = 0;
  return {
    line(text, lineNumber) {
      draft.line = lineNumber;
      if (text.trim() === '' || (!size && /^[#%]/.test(text))) return undefined;
      if (size) {
        if (isNextSet(text, size)) throw draft.error('a second alignment starts here; give each a file of its own');
        draft.checkSize(characters += text.length, 0);
        lines.push({ text, lineNumber });
      } else {
        const [, rows, columns] = (/^\s*(\d+)\s+(\d+)/.exec(text) ?? []).map(Number);
        if (!(rows > 0)) throw draft.error('expected the numbers of rows and columns that start a Phylip alignment');
        size = { rows, columns };
      }
      return undefined;
    },
    end() {
      if (!size) return undefined;
      const rows = chooseRows(draft, lines, size, format === 'phylips');
      expandDots(rows);
      for (const { name, text, lineNumber } of rows) {
        draft.line = lineNumber;
        draft.extend(draft.addRow(name), options.engine === 'hmmer3' ? text.replaceAll('?', '~') : text);
      }
      return draft.finish();
    },
  };
}

export function createPhylipParser(options: ParserOptions): LineParser<Alignment> {
  return createParser('phylip', options);
}

export function createSequentialPhylipParser(options: ParserOptions): LineParser<Alignment> {
  return createParser('phylips', options);
}

/** Where the two engines' writers differ. */
interface Style {
  blockColumns: number;
  betweenSizes: string;
  afterName: string;
  /** What `~` becomes. */
  missing: string;
}

export const HMMER2_PHYLIP: Style = { blockColumns: BLOCK_COLUMNS, betweenSizes: '  ', afterName: '', missing: '-' };
export const HMMER3_PHYLIP: Style
  = { blockColumns: HMMER3_BLOCK_COLUMNS, betweenSizes: ' ', afterName: ' ', missing: '?' };

export function createPhylipWriter({ rows, columns }: Outline, style: Style, sequential = false): AlignmentWriter {
  return {
    row({ name, text }) {
      const label = alignLeft(cut(rowLabel(name), NAME_WIDTH), NAME_WIDTH) + style.afterName;
      const symbols = text.toUpperCase().replaceAll('~', style.missing).replace(GAPS, '-')
        .replace(NOT_A_SYMBOL, (run) => 'X'.repeat(run.length));
      const lines = pieces(symbols, style.blockColumns).map((piece, block) => `${block === 0 ? label : ''}${piece}\n`);
      return sequential ? [lines.join('')] : lines;
    },
    frame: () => [
      ` ${rows.count}${style.betweenSizes}${columns}\n`, ...sequential ? [''] : blockEnds(columns, style.blockColumns),
    ],
  };
}
