// What must hold of any alignment, whether it was read from a file or made by a caller.
import { HmmstreamError } from '../base/errors.js';
import { type Alignment, type AlignmentRow, columnCount, type Markup } from './alignment.js';

const NOT_ASCII_TEXT = /[^ -~]/u;

function commonestLength(rows: readonly AlignmentRow[]): number {
  const counts = new Map<number, number>();
  for (const { text } of rows) counts.set(text.length, (counts.get(text.length) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[0] > 0 && (entry[1] > best[1] || !best[0]) ? entry : best))[0];
}

function faultOf(what: string, text: string, columns: number): string | undefined {
  const strange = NOT_ASCII_TEXT.exec(text);
  if (strange) {
    const code = strange[0].codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
    return `${what} holds the character U+${code} in column ${strange.index + 1}; only plain ASCII can be aligned`;
  }
  return text.length === columns ? undefined : `${what} has ${text.length} columns, and the alignment has ${columns}`;
}

export function markupFault(markup: Markup | undefined, columns: number): string | undefined {
  return Object.entries(markup ?? {}).map(([tag, text]) => faultOf(`the ${tag} line`, text, columns)).find(Boolean);
}

function lengthAdvice({ format }: Alignment): string {
  if (format !== 'a2m' && format !== 'afa' && format !== undefined) return '';
  return '. If these sequences are unaligned, align them first, for example with MAFFT, MUSCLE or Clustal Omega';
}

/** Throws unless the alignment is a rectangle of plain characters. `lineOf` says where a row is in its file. */
export function checkAlignment(alignment: Alignment, lineOf?: (row: AlignmentRow) => number | undefined): void {
  const { rows, name } = alignment;
  if (!Array.isArray(rows) || !rows.every((row) => typeof row?.name === 'string' && typeof row.text === 'string')) {
    throw new HmmstreamError('usage', 'an alignment needs rows, each with a name and a text');
  }
  if (rows.length === 0) throw new HmmstreamError('format', 'the alignment has no sequences', { record: name });
  const columns = commonestLength(rows);
  const weighted = rows.some(({ weight }) => weight !== undefined);
  for (const row of rows) {
    const { text, weight } = row;
    let fault = faultOf('this row', text, columns);
    if (fault && !NOT_ASCII_TEXT.test(text)) fault += lengthAdvice(alignment);
    fault ??= markupFault(row.markup, columns);
    if (weighted && weight === undefined) fault ??= 'this row has no weight; give one for every row or for none';
    if (weight !== undefined && !(weight >= 0 && weight < Infinity)) fault ??= 'a weight must be a number of 0 or more';
    if (fault) throw new HmmstreamError('format', fault, { line: lineOf?.(row), record: row.name });
  }
  const fault = columnCount(alignment) === 0 ? 'the alignment has no columns' : markupFault(alignment.markup, columns);
  if (fault) throw new HmmstreamError('format', fault, { record: name });
}
