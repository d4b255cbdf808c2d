// MSF, the multiple sequence format of the GCG package.
import { type Alignment, GAPS, rowChecksum } from '../../alignment/alignment.js';
import { fixed } from '../../base/numbers.js';
import { alignRight, word } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, type ParserOptions, splitWord, withoutSpace } from './draft.js';
import { type AlignmentWriter, BLOCK_COLUMNS, type Outline, pieces } from './writer.js';

const GROUP_COLUMNS = 10;

function declareRow(draft: AlignmentDraft, line: string): void {
  const name = /Name:\s*(\S+)/.exec(line)?.[1];
  if (name === undefined) return;
  if (draft.find(name)) throw draft.error('two rows have this name', name);
  draft.addRow(name).weight = draft.number(/Weight:\s*(\S+)/.exec(line)?.[1] ?? '1', 'a weight');
}

export function createMsfParser(options: ParserOptions): LineParser<Alignment> {
  const draft = new AlignmentDraft('msf', options);
  let part: 'preamble' | 'names' | 'blocks' | undefined;
  let columns = 0;
  return {
    line(line, lineNumber) {
      draft.line = lineNumber;
      if (part === 'blocks') {
        const [name, text] = splitWord(line);
        const row = draft.find(name);
        const isRuler = /^[\d\s]*$/.test(line);
        if (row && !isRuler) draft.extend(row, withoutSpace(text));
      } else if (part === 'names') {
        if (line.trimStart().startsWith('//')) part = 'blocks';
        else if (!line.trimStart().startsWith('!')) declareRow(draft, line);
      } else if (line.trim() !== '') {
        part = ['MSF:', 'Check:', '..'].every((mark) => line.includes(mark)) ? 'names' : 'preamble';
        columns = Number(/\bMSF:\s*(\d+)\s+Type/.exec(line)?.[1] ?? 0);
      }
      return undefined;
    },
    end() {
      if (part === undefined) return undefined;
      if (part === 'preamble') throw draft.error('this is not MSF: no line holds "MSF:", "Check:" and ".."');
      if (part === 'names') throw draft.error('no "//" line ends the list of names');
      const alignment = draft.finish();
      const found = alignment.rows[0].text.length;
      if (found < columns && found % BLOCK_COLUMNS === 0) {
        throw draft.error(`the header promises ${columns} columns and the rows have ${found}; the file is cut short`);
      }
      return alignment;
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
