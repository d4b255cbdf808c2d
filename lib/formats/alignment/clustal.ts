// The format of Clustal W, which MUSCLE, MAFFT and T-Coffee also write, and PSI-BLAST's, which is that without a title.
import type { Alignment } from '../../alignment/alignment.js';
import { alignLeft, alignRight } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { byCase } from './case-columns.js';
import { clustalText, CONSERVATION, isTitle } from './detect.js';
import { AlignmentDraft, type ParserOptions, splitWord, withoutSpace } from './draft.js';
import { NamedRows } from './named-rows.js';
import {
  type AlignmentWriter, blockEnds, blockLines, HMMER3_BLOCK_COLUMNS, type Outline, rowLabel,
} from './writer.js';

const SPACE = 32, STAR = 42;

function readLine(draft: AlignmentDraft, rows: NamedRows, line: string, firstGroupOnly = false): void {
  if (CONSERVATION.test(line)) return rows.endBlock();
  const [name, text] = splitWord(line);
  if (!text) throw draft.error('expected a name and then aligned residues', name);
  const residues = clustalText(line);
  const [first, others] = splitWord(residues);
  if (firstGroupOnly && others) {
    draft.note('only the first group of residues on each line was read, as in HMMER 3; "hmmstream build" reads all');
  }
  rows.addText(name, firstGroupOnly ? first : withoutSpace(residues));
}

export function createClustalParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('clustal', options);
  const rows = new NamedRows(draft);
  /** The first line, and whether a blank line follows it, until the next row shows if it is a title. */
  let first: { line: string; lineNumber: number; standsAlone?: boolean } | undefined;
  let started = false;

  function settleFirst(next?: string): void {
    if (!first) return;
    const { line, lineNumber, standsAlone } = first;
    first = undefined;
    if (isTitle(line) || (standsAlone && next !== undefined && splitWord(next)[0] !== splitWord(line)[0])) return;
    draft.line = lineNumber;
    readLine(draft, rows, line, options.firstGroupOnly);
    if (standsAlone) rows.endBlock();
  }

  return {
    line(line, lineNumber) {
      const isBlank = CONSERVATION.test(line);
      if (!started) {
        started = !isBlank && !/^[#%]/.test(line);
        if (started) first = { line, lineNumber };
      } else if (first && isBlank) {
        first.standsAlone = true;
      } else {
        settleFirst(line);
        draft.line = lineNumber;
        readLine(draft, rows, line, options.firstGroupOnly);
      }
      return undefined;
    },
    end() {
      if (!started) return undefined;
      settleFirst();
      rows.finish();
      return draft.finish();
    },
  };
}

/** A column with a residue in upper case is a match column. */
export function createPsiblastParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('psiblast', options);
  const named = new NamedRows(draft);
  return {
    line(line, lineNumber) {
      draft.line = lineNumber;
      if (!/^[#%]/.test(line)) readLine(draft, named, line);
      return undefined;
    },
    end() {
      if (named.isEmpty) return undefined;
      named.finish();
      const alignment = draft.finish();
      const { rows } = alignment;
      const marks = Array.from(rows[0].text, (_, column) =>
        (rows.some(({ text }) => text[column] >= 'A' && text[column] <= 'Z') ? 'x' : '.'));
      return { ...alignment, markup: { RF: marks.join('') } };
    },
  };
}

/** A name that cannot be taken for the marks under a block. */
function label(name: string): string {
  return CONSERVATION.test(name) ? `_${rowLabel(name).slice(1)}` : rowLabel(name);
}

export function createClustalWriter({ rows, columns }: Outline): AlignmentWriter {
  return {
    row: ({ name, text }) => blockLines([[`${alignRight(label(name), rows.nameWidth)} `, text]]),
    frame: () => ['CLUSTAL W(1.5) multiple sequence alignment\n\n', ...blockEnds(columns)],
  };
}

/** Under each block, `*` marks the columns in which every row has the same letter. */
export function createHmmer3ClustalWriter({ rows, columns }: Outline): AlignmentWriter {
  let shared: Buffer | undefined;
  return {
    row({ name, text }) {
      const letters = Buffer.from(text.toUpperCase().replace(/[^A-Z]/g, ' '), 'latin1');
      shared = (shared ?? letters).map((code, column) => (code === letters[column] ? code : SPACE)) as Buffer;
      return blockLines([[alignLeft(label(name), rows.nameWidth + 1), text]], HMMER3_BLOCK_COLUMNS);
    },
    frame() {
      const marks = String((shared as Buffer).map((code) => (code === SPACE ? SPACE : STAR)));
      const ends = blockEnds(columns, HMMER3_BLOCK_COLUMNS).map((end, block) => {
        const start = block * HMMER3_BLOCK_COLUMNS;
        return `${' '.repeat(rows.nameWidth + 1)}${marks.slice(start, start + HMMER3_BLOCK_COLUMNS)}\n${end}`;
      });
      return ['CLUSTAL 2.1 multiple sequence alignment\n\n', ...ends];
    },
  };
}

export function createPsiblastWriter(outline: Outline): AlignmentWriter {
  const { rows, columns } = outline;
  const textOf = byCase(outline, '-');
  return {
    row: (row) => blockLines([[alignLeft(label(row.name), rows.nameWidth + 2), textOf(row)]], HMMER3_BLOCK_COLUMNS),
    frame: () => ['', ...blockEnds(columns, HMMER3_BLOCK_COLUMNS)],
  };
}
