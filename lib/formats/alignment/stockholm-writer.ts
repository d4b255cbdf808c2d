// Writes Stockholm. HMMER 2 and HMMER 3 write the same lines in the same order, and space them differently.
import type { AlignmentHeader, AlignmentRow, Markup, Note } from '../../alignment/alignment.js';
import { fixed } from '../../base/numbers.js';
import { alignLeft, alignRight, byteLength, printable, word } from '../../base/text.js';
import { CUTOFF_TAGS, HEADER_FIELDS, UNSET_CUTOFF } from './draft.js';
import { type AlignmentWriter, BLOCK_COLUMNS, blockEnds, blockLines, type Outline, rowLabel } from './writer.js';

/** Each function gives what precedes the text of one kind of line. */
interface Style {
  blockColumns: number;
  /** The tags of column and row markup that come first, in their order. */
  columnTags: string[];
  rowTags: string[];
  /** Those of a pair that are written. */
  cutoffs(pair: number[]): number[];
  comment(text: string): string;
  /** Follows the first line. */
  warning?: string;
  /** Called once for each row, in order. */
  name(row: AlignmentRow): string;
  fileNote(tag: string): string;
  rowNote(name: string, tag: string): string;
  row(name: string): string;
  rowMarkup(name: string, tag: string): string;
  columnMarkup(tag: string): string;
}

const longest = (tags: Iterable<string>, least = 0): number =>
  [...tags].reduce((most, tag) => Math.max(most, byteLength(tag)), least);

function hmmer2Style({ header, rows }: Outline): Style {
  const { nameWidth } = rows;
  const labelWidth = nameWidth + longest([...Object.keys(header.markup ?? {}), ...rows.markupTags]);
  const tagged = (tag: string, ...known: string[]): string => (known.includes(tag) ? alignLeft : alignRight)(tag, 5);
  return {
    blockColumns: BLOCK_COLUMNS,
    columnTags: ['SS_cons', 'SA_cons', 'RF'],
    rowTags: ['SS', 'SA'],
    cutoffs: (pair) => pair,
    comment: () => '# ',
    name: (row) => rowLabel(row.name),
    fileNote: (tag) => `#=GF ${alignLeft(tag, 5)} `,
    rowNote(name, tag) {
      const align = tag === 'WT' || tag === 'AC' ? alignLeft : alignRight;
      return `#=GS ${align(name, nameWidth)} ${tagged(tag, 'WT', 'AC', 'DE')} `;
    },
    row: (name) => alignLeft(name, labelWidth + 6),
    rowMarkup: (name, tag) => `#=GR ${alignLeft(name, nameWidth)} ${tagged(tag, 'SS', 'SA')}  `,
    columnMarkup: (tag) => `#=GC ${alignLeft(tag, labelWidth)} `,
  };
}

/** If any two names are equal, every name is led by its row's number. */
function hmmer3Style({ header, rows, hasRepeatedNames }: Outline): Style {
  const digits = hasRepeatedNames() ? String(rows.count).length : 0;
  const nameWidth = rows.nameWidth + (digits && digits + 1);
  const rowTagWidth = longest(rows.markupTags);
  const margin = Math.max(
    nameWidth + (rowTagWidth ? rowTagWidth + 7 : 1),
    ...Object.keys(header.markup ?? {}).map((tag) => byteLength(tag) + 6),
  );
  const fileTagWidth = longest((header.notes ?? []).map(([tag]) => tag), 2);
  let index = 0;
  return {
    blockColumns: 200,
    columnTags: ['SS_cons', 'SA_cons', 'PP_cons', 'RF', 'MM'],
    rowTags: ['SS', 'SA', 'PP', ...rows.markupTags],
    cutoffs: (pair) => pair.filter((bits) => bits !== UNSET_CUTOFF),
    comment: (text) => (/^=G[FSCR]/.test(text) ? '# ' : '#'),
    warning: digits ? '# WARNING: seq names have been made unique by adding a prefix of "<seq#>|"\n' : undefined,
    name: (row) => (digits ? `${String(index++).padStart(digits, '0')}|` : '') + rowLabel(row.name),
    fileNote: (tag) => `#=GF ${alignLeft(tag, fileTagWidth)} `,
    rowNote: (name, tag) => `#=GS ${alignLeft(name, nameWidth)} ${tag} `,
    row: (name) => alignLeft(name, margin),
    rowMarkup: (name, tag) => alignLeft(`#=GR ${alignLeft(name, nameWidth)} ${tag}`, margin),
    columnMarkup: (tag) => alignLeft(`#=GC ${tag}`, margin),
  };
}

function opening(header: AlignmentHeader, style: Style): string {
  const comments = (header.comments ?? [])
    .map((comment) => `${style.comment(comment)}${printable(comment)}\n`).join('');
  const cutoffs = [...CUTOFF_TAGS].map(([tag, name]) => {
    const cutoff = header.cutoffs?.[name];
    const numbers = cutoff && style.cutoffs([cutoff.sequence, cutoff.domain]);
    return [tag, numbers?.map((bits) => fixed(bits, 1)).join(' ')] as const;
  });
  const fields = [...HEADER_FIELDS].map(([tag, field]) => [tag, header[field] || undefined] as const);
  const lines = [...fields, ...cutoffs, ...header.notes ?? []]
    .map(([tag, text]) => (text === undefined ? '' : `${style.fileNote(word(tag))}${printable(text)}\n`));
  return `# STOCKHOLM 1.0\n${style.warning ?? ''}${comments}${comments && '\n'}${lines.join('')}\n`;
}

/** The lines of markup, with the `known` tags first and in their order. */
function ordered(markup: Markup | undefined, known: readonly string[]): [tag: string, text: string][] {
  const rank = (tag: string): number => (known.includes(tag) ? known.indexOf(tag) : known.length);
  return markup ? Object.entries(markup).sort(([a], [b]) => rank(a) - rank(b)) : [];
}

/** Each kind of `#=GS` line that some row has, with the way to a row's texts of that kind. */
function noteGroups({ rows }: Outline): [tag: string, textsOf: (row: AlignmentRow) => (string | undefined)[]][] {
  const groups: ReturnType<typeof noteGroups> = [];
  if (rows.fields.weight) groups.push(['WT', (row) => [fixed(row.weight ?? 1, 2)]]);
  if (rows.fields.accession) groups.push(['AC', (row) => [row.accession]]);
  if (rows.fields.description) groups.push(['DE', (row) => [row.description]]);
  for (const wanted of rows.noteTags) {
    groups.push([word(wanted), ({ notes = [] }) => notes.map(([tag, text]) => (tag === wanted ? text : undefined))]);
  }
  return groups;
}

function createWriter(outline: Outline, style: Style): AlignmentWriter {
  const { header, columns } = outline;
  const width = outline.oneBlock ? columns : style.blockColumns;
  const groups = noteGroups(outline);
  return {
    row(row) {
      const name = style.name(row);
      const notes = groups.map(([tag, textsOf]) =>
        textsOf(row).map((text) => (text ? `${style.rowNote(name, tag)}${printable(text)}\n` : '')).join(''));
      const markup = ordered(row.markup, style.rowTags)
        .map(([tag, text]) => [style.rowMarkup(name, word(tag)), text] as const);
      return [...notes, ...blockLines([[style.row(name), row.text], ...markup], width)];
    },
    frame() {
      const markup = ordered(header.markup, style.columnTags)
        .map(([tag, text]) => [style.columnMarkup(word(tag)), text] as const);
      const footers = blockLines(markup, width);
      const ends = blockEnds(columns, width).map((end, block) => (footers[block] ?? '') + (end || '//\n'));
      return [opening(header, style), ...groups.map(() => '\n'), ...ends];
    },
  };
}

export function createStockholmWriter(outline: Outline): AlignmentWriter {
  const { header, rows } = outline;
  const { markup = {}, notes = [] } = header;
  // Only a line of column markup or the number of rows tells rows of one name from the blocks of one row.
  const isUnclear = Object.keys(markup).length === 0 && !notes.some(([tag]) => tag === 'SQ');
  const count: Note[] = isUnclear && outline.hasRepeatedNames() ? [['SQ', String(rows.count)]] : [];
  return createWriter({ ...outline, header: { ...header, notes: [...notes, ...count] } }, hmmer2Style(outline));
}

export function createHmmer3StockholmWriter(outline: Outline): AlignmentWriter {
  return createWriter(outline, hmmer3Style(outline));
}
