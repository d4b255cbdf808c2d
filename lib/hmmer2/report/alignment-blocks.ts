// A domain's alignment in the blocks of HMMER 2's report.
import { alignRight, countOf, cut } from '../../base/text.js';
import type { AlignmentRows } from '../../results/records.js';

const BLOCK_COLUMNS = 50;
const NAME_BYTES = 10;
const MARGIN = ' '.repeat(19);
/** The width of the marks `*->` and `<-*` at the ends of the model's row. */
const MARK = 3;

export function alignmentBlocks(rows: AlignmentRows, sequenceName: string, sequenceFrom: number): string {
  const padded = (row: string): string => `   ${row}   `;
  const lines: [label: string, row: string][] = [[MARGIN, `*->${rows.model}<-*`], [MARGIN, padded(rows.match)]];
  if (rows.reference !== undefined) lines.unshift(['RF '.padStart(MARGIN.length), padded(rows.reference)]);
  if (rows.structure !== undefined) lines.unshift(['CS '.padStart(MARGIN.length), padded(rows.structure)]);
  const sequence = padded(rows.sequence);
  const name = alignRight(cut(sequenceName, NAME_BYTES), NAME_BYTES);

  let text = '';
  for (let start = 0, position = sequenceFrom; start < sequence.length; start += BLOCK_COLUMNS) {
    const end = start + BLOCK_COLUMNS;
    const first = position;
    const steps = rows.sequence.slice(Math.max(start - MARK, 0), end - MARK);
    position += steps.length - countOf('-', steps);
    const from = position > first ? String(first) : '-';
    const to = position > first ? String(position - 1) : '-';
    for (let at = 0; at < lines.length; at++) text += `${lines[at][0]}${lines[at][1].slice(start, end)}\n`;
    text += `  ${name} ${from.padStart(5)} ${sequence.slice(start, end)} ${to.padEnd(5)}\n\n`;
  }
  return text;
}
