// Takes the columns of gaps out of an alignment, and out of all its markup.
import { HmmstreamError } from '../base/errors.js';
import { type Alignment, columnCount, isGap, type Markup } from './alignment.js';

/** Drops the columns where `every` row, or `some` row, has a gap; with `keepsReference`, not those that RF marks. */
export function withoutGapColumns(alignment: Alignment, rule: 'every' | 'some', keepsReference = false): Alignment {
  const { rows, markup, name } = alignment;
  const reference = keepsReference ? markup?.RF : undefined;
  const columns = Array.from({ length: columnCount(alignment) }, (_, column) => column).filter((column) =>
    (reference && !isGap(reference, column)) || !rows[rule](({ text }) => isGap(text, column)));
  if (columns.length === 0) throw new HmmstreamError('format', 'no column is left without the gaps', { record: name });
  const kept = (text: string): string => columns.map((column) => text[column]).join('');
  const keptMarkup = (lines?: Markup): Markup | undefined =>
    lines && Object.fromEntries(Object.entries(lines).map(([tag, text]) => [tag, kept(text)]));
  return {
    ...alignment,
    markup: keptMarkup(markup),
    rows: rows.map((row) => ({ ...row, text: kept(row.text), markup: keptMarkup(row.markup) })),
  };
}
