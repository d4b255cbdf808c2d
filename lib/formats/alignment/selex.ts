// SELEX, HMMER's first alignment format. A character's place in its line decides its column, so spaces are gaps.
import type { Alignment, AlignmentRow, Markup } from '../../alignment/alignment.js';
import { fixed } from '../../base/numbers.js';
import { alignLeft, byteLength, printable, word } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, CUTOFF_TAGS, HEADER_FIELDS, type ParserOptions, splitWord } from './draft.js';
import {
  type AlignmentWriter, BLOCK_COLUMNS, blockEnds, blockLines, HMMER3_BLOCK_COLUMNS, type Outline, rowLabel,
} from './writer.js';

/** The labels of markup lines, with their Stockholm tags. */
const COLUMN_MARKUP = new Map([['#=RF', 'RF'], ['#=CS', 'SS_cons'], ['#=MM', 'MM']]);
const ROW_MARKUP = new Map([['#=SS', 'SS'], ['#=SA', 'SA']]);
const ABSENT = '-';

interface BlockLine {
  label: string;
  text: string;
  /** All that precedes the text. */
  margin: string;
  lineNumber: number;
}

const isRow = ({ label }: BlockLine): boolean => !label.startsWith('#');

/** Returns the function that cuts or pads a line's text to the columns that the block's rows span. */
function spanOf(rows: readonly BlockLine[]): (line: BlockLine) => string {
  const filled = rows.filter(({ text }) => text);
  // Programs pad a name that is not ASCII by its bytes, and people by its characters.
  const evenByEye = filled.every(({ margin }) => margin.length === filled[0].margin.length);
  const startOf = ({ margin }: BlockLine): number => (evenByEye ? margin.length : byteLength(margin));
  const start = filled.reduce((least, line) => Math.min(least, startOf(line)), Infinity);
  const width = filled.reduce((most, line) => Math.max(most, startOf(line) + line.text.length - start), 0);
  return (line) => {
    const indent = startOf(line) - start;
    const text = indent < 0 ? line.text.slice(-indent) : ' '.repeat(indent) + line.text;
    return text.slice(0, width).padEnd(width).replaceAll(' ', '.');
  };
}

function readBlock(draft: AlignmentDraft, block: readonly BlockLine[]): void {
  const rows = block.filter(isRow);
  if (rows.length === 0) return;
  const first = draft.rows.length === 0;
  draft.line = rows[0].lineNumber;
  if (!first && rows.length !== draft.rows.length) {
    throw draft.error(`this block has ${rows.length} rows, and the first has ${draft.rows.length}`);
  }
  const fit = spanOf(rows);
  let row: AlignmentRow | undefined;
  let index = 0;
  for (const line of block) {
    draft.line = line.lineNumber;
    const columnTag = COLUMN_MARKUP.get(line.label);
    const rowTag = ROW_MARKUP.get(line.label);
    if (columnTag) draft.extendMarkup(draft.header, columnTag, fit(line));
    else if (!rowTag) draft.extend(row = first ? draft.addRow(line.label) : draft.rows[index++], fit(line));
    else if (row) draft.extendMarkup(row, rowTag, fit(line));
    else draft.note(`a ${line.label} line was ignored, since it follows no row`);
  }
}

/** `name weight id accession start..stop::length description` */
function readDeclaration(draft: AlignmentDraft, row: AlignmentRow, text: string): void {
  const [, WT, , AC] = text.split(/\s+/, 4);
  const DE = /^(?:\S+\s+){5}(.*)/s.exec(text)?.[1];
  for (const [tag, value = ABSENT] of Object.entries({ WT, AC, DE })) {
    if (value !== ABSENT) draft.annotateRow(row, tag, value);
  }
}

export function createSelexParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('selex', options);
  const declarations: string[] = [];
  const block: BlockLine[] = [];
  return {
    line(whole, lineNumber) {
      const line = whole.trimEnd();
      const [label, text] = splitWord(line);
      draft.line = lineNumber;
      if (line === '') {
        readBlock(draft, block.splice(0));
      } else if (!/^[#%]/.test(label) || COLUMN_MARKUP.has(label) || ROW_MARKUP.has(label)) {
        const margin = line.slice(0, line.length - text.length);
        if (!line.includes('\t')) block.push({ label, text, margin, lineNumber });
        else if (label.startsWith('#')) draft.note(`a ${label} line with a tab in it was ignored`);
        else throw draft.error('a tab leaves the columns of SELEX unclear; use spaces', label);
      } else if (label === '#=SQ') {
        declarations.push(text);
      } else if (label.startsWith('#=')) {
        draft.annotate(label.slice(2), text);
      }
      return undefined;
    },
    end() {
      readBlock(draft, block);
      draft.rows.forEach((row, index) => readDeclaration(draft, row, declarations[index] ?? ''));
      return draft.rows.length > 0 ? draft.finish() : undefined;
    },
  };
}

/** The blocks, with names padded to `nameWidth`. Its frame starts with the first block's column markup. */
function createBlockWriter(
  { header, columns }: Outline, nameWidth: number, width: number, columnMarkup = COLUMN_MARKUP,
): AlignmentWriter {
  const padded = (label: string): string => `${alignLeft(label, nameWidth)} `;
  const markupLines = (marks: Map<string, string>, markup?: Markup): (readonly [string, string | undefined])[] =>
    (markup ? [...marks].map(([mark, tag]) => [padded(mark), markup[tag]] as const) : []);
  return {
    row: ({ name, text, markup }) =>
      blockLines([[padded(rowLabel(name)), text], ...markupLines(ROW_MARKUP, markup)], width),
    frame() {
      const heads = blockLines(markupLines(columnMarkup, header.markup), width);
      return ['', ...blockEnds(columns, width)].map((end, block) => end + (heads[block] ?? ''));
    },
  };
}

export function createHmmer3SelexWriter(outline: Outline): AlignmentWriter {
  const structureFirst = new Map([['#=CS', 'SS_cons'], ...COLUMN_MARKUP]);
  return createBlockWriter(outline, Math.max(outline.rows.nameWidth, 4), HMMER3_BLOCK_COLUMNS, structureFirst);
}

/** HMMER 2 declares the alignment and its rows before the blocks, and knows no mask. */
export function createSelexWriter(outline: Outline): AlignmentWriter {
  const { header } = outline;
  const nameWidth = Math.max(outline.rows.nameWidth, 6);
  const markup = { ...header.markup, MM: '' };
  const blocks = createBlockWriter({ ...outline, header: { markup } }, nameWidth, BLOCK_COLUMNS);
  return {
    row(row) {
      const { name, weight = 1, accession, description } = row;
      const details = `${word(accession || ABSENT)} 0..0::0 ${printable(description || ABSENT)}`;
      return [`#=SQ ${alignLeft(rowLabel(name), nameWidth)} ${fixed(weight, 4)} - ${details}\n`, ...blocks.row(row)];
    },
    frame() {
      const fields = [...HEADER_FIELDS].map(([tag, key]) => header[key] && `#=${tag} ${printable(header[key])}\n`);
      const cutoffs = [...CUTOFF_TAGS].map(([tag, name]) => {
        const cutoff = header.cutoffs?.[name];
        return cutoff && `#=${tag} ${fixed(cutoff.sequence, 1)} ${fixed(cutoff.domain, 1)}\n`;
      });
      const [head, ...ends] = blocks.frame();
      return [[...fields, ...cutoffs].join(''), `\n${head}`, ...ends];
    },
  };
}
