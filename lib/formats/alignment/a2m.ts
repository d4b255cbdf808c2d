// Aligned FASTA, which HMMER 2 calls A2M. Every gap is written out, and case means nothing.
import type { Alignment } from '../../alignment/alignment.js';
import { printable, word } from '../../base/text.js';
import type { Sequence } from '../../sequences/batch.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft, splitWord } from './draft.js';
import { type AlignmentWriter, pieces } from './writer.js';

const LINE_COLUMNS = 60;

export function createA2mParser(): LineParser<Alignment> {
  const draft = new AlignmentDraft('a2m');
  return {
    line(text, lineNumber) {
      const line = text.trim();
      const row = draft.rows.at(-1);
      draft.line = lineNumber;
      if (line.startsWith('>')) {
        const [name, description] = splitWord(line.slice(1));
        Object.assign(draft.addRow(name), description && { description });
      } else if (row) {
        draft.extend(row, line.replace(/[\s\d]+/g, ''));
      } else if (/^[^#%]/.test(line)) {
        throw draft.error('expected a ">" line, which starts a row of aligned FASTA');
      }
      return undefined;
    },
    end: () => (draft.rows.length > 0 ? draft.finish() : undefined),
  };
}

export function fastaRecord({ name, description = '', residues }: Sequence, width: number): string {
  const lines = pieces(residues, width).map((line) => `${line}\n`);
  return `>${word(name) || '_'} ${printable(description)}\n${lines.join('')}`;
}

export function createA2mWriter(): AlignmentWriter {
  return {
    row: ({ name, description, text }) =>
      [fastaRecord({ name, description, residues: text.replace(/[>\d]/g, 'X') }, LINE_COLUMNS)],
    frame: () => ['', ''],
  };
}
