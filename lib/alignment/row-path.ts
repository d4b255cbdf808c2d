// The state path of an aligned row as HMMER 3 reads it: `*` is a symbol, and `~` at either end is missing data.
import { type AlignmentRow, isGap, withoutGaps } from './alignment.js';
import type { TracedSequence } from './layout.js';

/** `columns` gives each node's column, from 0 and rising. The path keeps every symbol in its column. */
export function traceRow(row: AlignmentRow, columns: ArrayLike<number>): TracedSequence {
  const { name, accession, description, text } = row;
  const start = text.search(/[^~]/);
  if (start < 0) return { name, accession, description, residues: '' };
  let end = text.length;
  while (text[end - 1] === '~') end--;
  let node = 0;
  while (columns[node] < start) node++;
  const modelFrom = node + 1;
  const states: string[] = [];
  for (let column = start; column < end; column++) {
    if (column === columns[node]) {
      node++;
      states.push(isGap(text, column) ? 'D' : 'M');
    } else if (!isGap(text, column)) {
      states.push('I');
    }
  }
  const residues = withoutGaps(text);
  return {
    name, accession, description, residues,
    path: { sequenceFrom: 1, sequenceTo: residues.length, modelFrom, modelTo: node, states: states.join('') },
    missingStart: start > 0,
    missingEnd: end < text.length,
  };
}
