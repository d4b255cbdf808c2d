// Stockholm, the format of Pfam and Rfam, and the only one that holds several alignments in a file.
import type { Alignment, AlignmentHeader, AlignmentRow, Markup } from '../../alignment/alignment.js';
import { fixed } from '../../base/numbers.js';
import { alignLeft, alignRight, byteLength, printable, word } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, CUTOFF_TAGS, HEADER_FIELDS, splitWord, withoutSpace } from './draft.js';
import { type AlignmentWriter, blockEnds, blockLines, type Outline, rowLabel } from './writer.js';

const SIGNATURE = /^# STOCKHOLM 1\./;

function readRowNote(draft: AlignmentDraft, row: AlignmentRow, [tag, text]: [string, string]): void {
  if (tag === 'WT') row.weight = draft.number(text, 'a weight');
  else if (tag === 'AC') row.accession = text;
  else if (tag === 'DE') row.description = text;
  else (row.notes ??= []).push([tag, text]);
}

function readLine(draft: AlignmentDraft, line: string): void {
  const [first, rest] = splitWord(line);
  if (!first.startsWith('#')) {
    if (!rest) throw draft.error('expected a name and then aligned residues', first);
    draft.extend(draft.findOrAdd(first), withoutSpace(rest));
    return;
  }
  const [second, value] = splitWord(rest);
  if (/^#=G[FSCR]$/.test(first) && !(first === '#=GF' ? second : value)) {
    throw draft.error(`this ${first} line is incomplete`);
  }
  if (first === '#=GF') {
    if (!draft.annotate(second, value)) (draft.header.notes ??= []).push([second, value]);
  } else if (first === '#=GS') {
    readRowNote(draft, draft.findOrAdd(second), splitWord(value));
  } else if (first === '#=GC') {
    draft.extendMarkup(draft.header, second, value);
  } else if (first === '#=GR') {
    draft.extendMarkup(draft.findOrAdd(second), ...splitWord(value));
  } else {
    (draft.header.comments ??= []).push(line.slice(1).trim());
  }
}

export function createStockholmParser(): LineParser<Alignment> {
  let draft: AlignmentDraft | undefined;
  return {
    line(text, lineNumber) {
      const line = text.trim();
      if (line === '') return undefined;
      const opening = draft === undefined;
      draft ??= new AlignmentDraft('stockholm');
      draft.line = lineNumber;
      if (opening) {
        if (SIGNATURE.test(line)) return undefined;
        if (!/^(?:#(?!=)|%)/.test(line)) throw draft.error('expected "# STOCKHOLM 1.0", which starts an alignment');
        return draft = undefined;
      }
      if (line.startsWith('//')) {
        const alignment = draft.finish();
        draft = undefined;
        return alignment;
      }
      if (SIGNATURE.test(line) && draft.rows.length > 0) {
        throw draft.error('a new alignment starts before the "//" that ends the last one', draft.header.name);
      }
      readLine(draft, line);
      return undefined;
    },
    end() {
      if (draft) throw draft.error('the alignment has no closing "//"; the file may be cut short', draft.header.name);
      return undefined;
    },
  };
}

function opening(header: AlignmentHeader): string {
  const comments = (header.comments ?? []).map((comment) => `# ${printable(comment)}\n`).join('');
  const cutoffs = [...CUTOFF_TAGS].map(([tag, name]) => {
    const cutoff = header.cutoffs?.[name];
    return [tag, cutoff && `${fixed(cutoff.sequence, 1)} ${fixed(cutoff.domain, 1)}`] as const;
  });
  const fields = [...HEADER_FIELDS].map(([tag, field]) => [tag, header[field] || undefined] as const);
  const lines = [...fields, ...cutoffs, ...header.notes ?? []]
    .map(([tag, text]) => (text === undefined ? '' : `#=GF ${alignLeft(word(tag), 5)} ${printable(text)}\n`));
  return `# STOCKHOLM 1.0\n${comments}${comments && '\n'}${lines.join('')}\n`;
}

/** The lines of markup, with the tags that HMMER 2 knows first and in its order. */
function ordered(markup: Markup | undefined, known: readonly string[]): [tag: string, text: string][] {
  const rank = (tag: string): number => (known.includes(tag) ? known.indexOf(tag) : known.length);
  return markup ? Object.entries(markup).sort(([a], [b]) => rank(a) - rank(b)) : [];
}

/** Each kind of `#=GS` line that some row has. The ragged spacing is HMMER 2's. */
function noteGroups({ rows }: Outline): ((row: AlignmentRow, name: string) => string)[] {
  const line = (label: string, tag: string, text?: string): string =>
    (text ? `#=GS ${label} ${tag} ${printable(text)}\n` : '');
  const left = (name: string): string => alignLeft(name, rows.nameWidth);
  const right = (name: string): string => alignRight(name, rows.nameWidth);
  const groups: ReturnType<typeof noteGroups> = [];
  if (rows.fields.weight) groups.push((row, name) => line(left(name), 'WT   ', fixed(row.weight ?? 1, 2)));
  if (rows.fields.accession) groups.push((row, name) => line(left(name), 'AC   ', row.accession));
  if (rows.fields.description) groups.push((row, name) => line(right(name), 'DE   ', row.description));
  for (const wanted of rows.noteTags) {
    groups.push(({ notes = [] }, name) =>
      notes.map(([tag, text]) => (tag === wanted ? line(right(name), alignRight(word(tag), 5), text) : '')).join(''));
  }
  return groups;
}

export function createStockholmWriter(outline: Outline): AlignmentWriter {
  const { header, rows, columns } = outline;
  const width = outline.oneBlock ? columns : undefined;
  const tags = [...Object.keys(header.markup ?? {}), ...rows.markupTags];
  const labelWidth = rows.nameWidth + tags.reduce((longest, tag) => Math.max(longest, byteLength(tag)), 0);
  const groups = noteGroups(outline);
  return {
    row(row) {
      const name = rowLabel(row.name);
      const markup = ordered(row.markup, ['SS', 'SA']).map(([tag, text]) => {
        const shown = tag === 'SS' || tag === 'SA' ? `${tag}   ` : alignRight(word(tag), 5);
        return [`#=GR ${alignLeft(name, rows.nameWidth)} ${shown}  `, text] as const;
      });
      const blocks = blockLines([[alignLeft(name, labelWidth + 6), row.text], ...markup], width);
      return [...groups.map((group) => group(row, name)), ...blocks];
    },
    frame() {
      const markup = ordered(header.markup, ['SS_cons', 'SA_cons', 'RF'])
        .map(([tag, text]) => [`#=GC ${alignLeft(word(tag), labelWidth)} `, text] as const);
      const footers = blockLines(markup, width);
      const ends = blockEnds(columns, width).map((end, block) => (footers[block] ?? '') + (end || '//\n'));
      return [opening(header), ...groups.map(() => '\n'), ...ends];
    },
  };
}
