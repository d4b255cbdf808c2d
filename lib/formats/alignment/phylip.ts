// Interleaved Phylip, in which a name is exactly ten characters.
import { type Alignment, GAPS } from '../../alignment/alignment.js';
import { alignLeft, cut } from '../../base/text.js';
import type { LineParser } from '../line-parser.js';
import { AlignmentDraft } from './draft.js';
import { type AlignmentWriter, blockEnds, type Outline, pieces, rowLabel } from './writer.js';

const NAME_WIDTH = 10;
const NOT_A_SYMBOL = /[^A-Za-z?*-]+/g;

export function createPhylipParser(): LineParser<Alignment> {
  const draft = new AlignmentDraft('phylip');
  let size: { rows: number; columns: number } | undefined;
  let linesRead = 0;
  return {
    line(line, lineNumber) {
      draft.line = lineNumber;
      if (line.trim() === '' || (!size && /^[#%]/.test(line))) return undefined;
      if (size) {
        const name = linesRead < size.rows ? cut(line, NAME_WIDTH) : '';
        const row = name ? draft.addRow(name.trim()) : draft.rows[linesRead % size.rows];
        draft.extend(row, line.slice(name.length).replace(NOT_A_SYMBOL, ''));
        linesRead++;
      } else {
        const [, rows, columns] = (/^\s*(\d+)\s+(\d+)/.exec(line) ?? []).map(Number);
        if (!(rows > 0)) throw draft.error('expected the numbers of rows and columns that start a Phylip alignment');
        size = { rows, columns };
      }
      return undefined;
    },
    end() {
      if (!size) return undefined;
      const { rows, columns } = size;
      if (linesRead < rows) throw draft.error(`the first line promises ${rows} rows, and there are ${linesRead}`);
      const odd = draft.rows.find(({ text }) => text.length !== columns);
      if (!odd) return draft.finish();
      const advice = `Phylip must be interleaved, with names of exactly ${NAME_WIDTH} characters and "-" for gaps`;
      throw draft.error(`this row has ${odd.text.length} columns, not the ${columns} promised. ${advice}`, odd.name);
    },
  };
}

export function createPhylipWriter({ rows, columns }: Outline): AlignmentWriter {
  return {
    row({ name, text }) {
      const label = alignLeft(cut(rowLabel(name), NAME_WIDTH), NAME_WIDTH);
      const symbols = text.toUpperCase().replace(GAPS, '-').replace(NOT_A_SYMBOL, (run) => 'X'.repeat(run.length));
      return pieces(symbols).map((piece, block) => `${block === 0 ? label : ''}${piece}\n`);
    },
    frame: () => [` ${rows.count}  ${columns}\n`, ...blockEnds(columns)],
  };
}
