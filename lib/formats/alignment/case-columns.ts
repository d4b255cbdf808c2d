// The convention of A2M, A3M and PSI-BLAST: upper case and `-` stand in match columns, and lower case between them.
import type { AlignmentRow } from '../../alignment/alignment.js';
import type { AlignmentDraft } from './draft.js';
import type { Outline } from './writer.js';

const DOT = 46, DASH = 45, LOWER_CASE = 32, NOT_ASCII = /[^ -~]/;

const isLowerCase = (code: number): boolean => code >= 97 && code <= 122;
const isLetter = (code: number): boolean => isLowerCase(code | LOWER_CASE);

export function matchColumnCount(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== DOT && !isLowerCase(code)) count++;
  }
  return count;
}

/** Visits each symbol but dots, with the match columns before it and its place, from 1, in its insert; 0 if none. */
function visitSymbols(text: string, visit: (code: number, matches: number, inserted: number) => void): void {
  for (let at = 0, matches = 0, inserted = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isLowerCase(code)) visit(code, matches, ++inserted);
    else if (code !== DOT) visit(code, matches++, inserted = 0);
  }
}

/** Pads each insert on the right until the rows' match columns line up, and marks those in an RF line. */
export function padInserts(draft: AlignmentDraft): void {
  const { rows } = draft;
  const matchCount = matchColumnCount(rows[0].text);
  const widths = new Uint32Array(matchCount + 1);
  for (const row of rows) {
    const count = matchColumnCount(row.text);
    if (NOT_ASCII.test(row.text)) draft.checkRow(row);
    if (count !== matchCount) {
      const reason = `this row has ${count} match columns (upper case and "-"), and the first row has ${matchCount}`;
      throw draft.errorAt(row, reason);
    }
    visitSymbols(row.text, (_, matches, inserted) => widths[matches] = Math.max(widths[matches], inserted));
  }
  const starts = [0];
  widths.forEach((width, insert) => starts.push(starts[insert] + width + 1));
  const columns = starts[matchCount + 1] - 1;
  draft.checkSize(rows.length * columns, columns);
  const line = Buffer.alloc(columns);
  const pad = (text: string): string => {
    line.fill(DOT);
    visitSymbols(text, (code, matches, inserted) =>
      line[inserted > 0 ? starts[matches] + inserted - 1 : starts[matches + 1] - 1] = code);
    return line.toString('latin1');
  };
  for (const row of rows) row.text = pad(row.text);
  draft.extendMarkup(draft.header, 'RF', pad('X'.repeat(matchCount)).toLowerCase());
}

/**
 * Returns the function that rewrites rows by the convention, with `insertGap` for a gap between match columns.
 * The match columns are those of the RF line, or else those of the first row's residues.
 */
export function byCase({ header }: Outline, insertGap: '' | '-'): (row: AlignmentRow) => string {
  let isMatch: Uint8Array | undefined;
  return ({ text }) => {
    isMatch ??= Uint8Array.from(header.markup?.RF ?? text, (mark) => Number(/[A-Za-z\d]/.test(mark)));
    const line = Buffer.allocUnsafe(text.length);
    let length = 0;
    for (let column = 0; column < text.length; column++) {
      const code = text.charCodeAt(column);
      if (isLetter(code)) line[length++] = isMatch[column] ? code & ~LOWER_CASE : code | LOWER_CASE;
      else if (isMatch[column] || insertGap) line[length++] = DASH;
    }
    return line.toString('latin1', 0, length);
  };
}
