// Reads Stockholm, the format of Pfam and Rfam, and the only one that holds several alignments in a file.
import type { Alignment } from '../../alignment/alignment.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, type ParserOptions, splitWord, withoutSpace } from './draft.js';
import { NamedRows } from './named-rows.js';

const SIGNATURE = /^# STOCKHOLM 1\./;
const COMMENT = /^(?:#(?!=)|%)/;
/** Opens the banner that HMMER 2's programs print above an alignment. */
const BANNER = /^hmm(align|emit) - /;

interface Reading {
  draft: AlignmentDraft;
  rows: NamedRows;
}

function readLine({ draft, rows }: Reading, line: string): void {
  const [first, rest] = splitWord(line);
  if (!first.startsWith('#')) {
    if (!rest) throw draft.error('expected a name and then aligned residues', first);
    rows.addText(first, withoutSpace(rest));
    return;
  }
  const [second, value] = splitWord(rest);
  if (/^#=G[FSCR]$/.test(first) && !(first === '#=GF' ? second : value)) {
    draft.note(`an incomplete ${first} line was ignored`);
  } else if (first === '#=GF') {
    if (!draft.annotate(second, value)) (draft.header.notes ??= []).push([second, value]);
  } else if (first === '#=GS') {
    rows.addNote(second, ...splitWord(value));
  } else if (first === '#=GC') {
    draft.extendMarkup(draft.header, second, value);
  } else if (first === '#=GR') {
    rows.addMarkup(second, ...splitWord(value));
  } else {
    (draft.header.comments ??= []).push(line.slice(1).trim());
  }
}

function finish({ draft, rows }: Reading): Alignment {
  const count = draft.header.notes?.find(([tag]) => tag === 'SQ')?.[1];
  rows.finish({ columns: draft.markupColumns, rows: Number(count), joinsByName: true });
  return draft.finish();
}

export function createStockholmParser(options: ParserOptions): LineParser<Alignment> {
  let reading: Reading | undefined;
  let inBanner = false;
  return {
    line(text, lineNumber) {
      const line = text.trim();
      if (line === '') {
        reading?.rows.endBlock();
        return undefined;
      }
      const draft = reading?.draft ?? new AlignmentDraft('stockholm', options);
      draft.line = lineNumber;
      if (!reading) {
        if (SIGNATURE.test(line)) reading = { draft, rows: new NamedRows(draft) };
        inBanner = !reading && (inBanner || BANNER.test(line));
        if (reading || inBanner || COMMENT.test(line)) return undefined;
        throw draft.error('expected "# STOCKHOLM 1.0", which starts an alignment');
      } else if (line.startsWith('//')) {
        const alignment = finish(reading);
        reading = undefined;
        return alignment;
      } else if (SIGNATURE.test(line) && !reading.rows.isEmpty) {
        throw draft.error('a new alignment starts before the "//" that ends the last one', draft.header.name);
      } else {
        readLine(reading, line);
      }
      return undefined;
    },
    end() {
      const draft = reading?.draft;
      if (draft) throw draft.error('the alignment has no closing "//"; the file may be cut short', draft.header.name);
      return undefined;
    },
  };
}
