// Stockholm, the format of Pfam and Rfam, and the only one that holds several alignments in a file.
import type { Alignment, AlignmentRow } from '../../alignment/alignment.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, type ParserOptions, splitWord, withoutSpace } from './draft.js';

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

export function createStockholmParser(options: ParserOptions): LineParser<Alignment> {
  let draft: AlignmentDraft | undefined;
  return {
    line(text, lineNumber) {
      const line = text.trim();
      if (line === '') return undefined;
      const opening = draft === undefined;
      draft ??= new AlignmentDraft('stockholm', options);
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
