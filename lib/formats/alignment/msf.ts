// MSF, the multiple sequence format of the GCG package.
import { type Alignment, type AlignmentRow, GAPS, rowChecksum } from '../../alignment/alignment.js';
import { fixed } from '../../base/numbers.js';
import { alignRight, word } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, type ParserOptions, splitWord, withoutSpace } from './draft.js';
import { RowTurns } from './named-rows.js';
import { type AlignmentWriter, BLOCK_COLUMNS, type Outline, pieces } from './writer.js';

const GROUP_COLUMNS = 10;

/** A row with what its `Name:` line says of it. */
interface Declared {
  row: AlignmentRow;
  /** The words after its name, which Kalign repeats on every line. */
  words: string;
  length: number;
  checksum: number;
}

const field = (line: string, label: RegExp): string | undefined => label.exec(line)?.[1];

function declareRow(draft: AlignmentDraft, name: string, line: string): Declared {
  const row = draft.addRow(name);
  draft.annotateRow(row, 'WT', field(line, /Weight:\s*(\S+)/) ?? '1');
  const [label, facts = ''] = line.split(/\sLen:/);
  return {
    row,
    words: splitWord(label.slice(label.indexOf('Name:') + 'Name:'.length))[1],
    length: parseInt(facts),
    checksum: Number(field(facts, /Check:\s*(\d+)/)),
  };
}

/**
 * Some programs leave out the gaps that end a row. A file that is cut short also has short rows, but its last row
 * is one of them, and has neither the length nor the checksum that is declared for it.
 */
function padRows(draft: AlignmentDraft, declared: readonly Declared[], promised: number): void {
  const columns = declared.reduce((most, { row }) => Math.max(most, row.text.length), 0);
  const isWhole = ({ row: { text }, length, checksum }: Declared): boolean =>
    text.length === length || (text !== '' && rowChecksum(text) === checksum);
  const last = declared[declared.length - 1];
  if (columns < promised && columns % BLOCK_COLUMNS === 0) {
    throw draft.error(`the header promises ${promised} columns and the rows have ${columns}; the file is cut short`);
  }
  if (columns > promised || (last.row.text.length < columns && !isWhole(last))) return;
  draft.checkSize(declared.length * columns, columns);
  for (const entry of declared) {
    const { row } = entry;
    if (row.text.length === columns || (row.text === '' && entry.length !== 0)) continue;
    if (!isWhole(entry)) draft.noteAt(row, 'this row is shorter than its "Len:" says; gaps were added at its end');
    row.text = row.text.padEnd(columns, '~');
  }
}

export function createMsfParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('msf', options);
  const declared: Declared[] = [];
  const turns = new RowTurns<Declared>();
  let part: 'preamble' | 'names' | 'blocks' | undefined;
  let columns = 0;
  return {
    line(line, lineNumber) {
      draft.line = lineNumber;
      if (part === 'blocks') {
        const [name, text] = splitWord(line);
        const isRuler = /^[\d\s]*$/.test(line);
        const entry = isRuler ? undefined : turns.next(name);
        const start = entry?.words && text.startsWith(`${entry.words} `) ? entry.words.length : 0;
        if (entry) draft.extend(entry.row, withoutSpace(text.slice(start)));
      } else if (part === 'names') {
        const name = line.trimStart().startsWith('!') ? undefined : field(line, /Name:\s*(\S+)/);
        if (line.trimStart().startsWith('//')) {
          part = 'blocks';
          for (const entry of declared) turns.add(entry.row.name, entry);
        } else if (name !== undefined) {
          declared.push(declareRow(draft, name, line));
        }
      } else if (line.trim() !== '') {
        part = ['MSF:', 'Check:', '..'].every((mark) => line.includes(mark)) ? 'names' : 'preamble';
        columns = Number(field(line, /\bMSF:\s*(\d+)\s+Type/) ?? 0);
      }
      return undefined;
    },
    end() {
      if (part === undefined) return undefined;
      if (part === 'preamble') throw draft.error('this is not MSF: no line holds "MSF:", "Check:" and ".."');
      if (part === 'names') throw draft.error('no "//" line ends the list of names');
      if (declared.length > 0) padRows(draft, declared, columns);
      // In MSF a `~` is a gap like any other, and not the missing data that HMMER 3 would see in it.
      if (options.engine === 'hmmer3') for (const row of draft.rows) row.text = row.text.replaceAll('~', '.');
      return draft.finish();
    },
  };
}

/** Gaps are `~` outside a row's residues and `.` among them. */
function withMsfGaps(text: string): string {
  const spaced = text.replace(GAPS, ' ');
  const inner = spaced.trim().replaceAll(' ', '.');
  return ('~'.repeat(text.length - spaced.trimStart().length) + inner).padEnd(text.length, '~');
}

function ruler(from: number, to: number): string {
  const count = to - from + 1;
  const space = ' '.repeat(Math.abs(count + Math.floor((count - 1) / GROUP_COLUMNS) - 12));
  return String(from).padEnd(6) + (count > GROUP_COLUMNS ? space + alignRight(to, 6) : '');
}

/** Like `April 03, 2003 14:05`. */
function msfDate(date: Date): string {
  const day = date.toLocaleDateString('en-US', { month: 'long', day: '2-digit', year: 'numeric' });
  return `${day} ${date.toTimeString().slice(0, 5)}`;
}

export function createMsfWriter({ header, rows, columns, alphabet }: Outline): AlignmentWriter {
  let total = 0;
  return {
    row(row) {
      const name = (row.name.replace(/[^\w-]/gu, '_') || '_').padEnd(rows.nameWidth);
      const text = withMsfGaps(row.text);
      const checksum = rowChecksum(text);
      total = (total + checksum) % 10000;
      const facts = `Len:  ${alignRight(columns, 5)}  Check: ${alignRight(checksum, 4)}`;
      const blocks = pieces(text).map((piece) => `${name}  ${pieces(piece, GROUP_COLUMNS).join(' ')}\n`);
      return [` Name: ${name}  ${facts}  Weight: ${fixed(row.weight ?? 1, 2)}\n`, ...blocks];
    },
    frame() {
      const [kind, type] = alphabet === 'amino' ? ['AA', 'P'] : ['NA', 'N'];
      const facts = `MSF: ${columns}  Type: ${type}  ${msfDate(new Date())}  Check: ${total}  ..`;
      const frame = [`!!${kind}_MULTIPLE_ALIGNMENT 1.0\n ${word(header.name || 'squid.msf')}  ${facts}\n\n`];
      for (let from = 1; from <= columns; from += BLOCK_COLUMNS) {
        const numbers = ruler(from, Math.min(from + BLOCK_COLUMNS - 1, columns));
        frame.push(`${from === 1 ? '\n//\n' : ''}\n${' '.repeat(rows.nameWidth + 2)}${numbers}\n`);
      }
      return [...frame, ''];
    },
  };
}
