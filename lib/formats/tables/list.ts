// A list of models: the first word of each line, or the column that a header names.
import { withoutFileEnding } from '../../model/accession.js';
import type { LineParser } from '../line-parser.js';
import { isNone, isNumeric } from './cells.js';
import { isCutoffTitle } from './cutoff-titles.js';
import { type Columns, tableParser } from './table-parser.js';
import { isCommonTitle, isDescriptionTitle, isKeyTitle, keyColumn } from './titles.js';

/** A remark beside a model may be a word like "family", so the first cell must be a title too. */
function columnsOf(cells: string[]): Columns<never> | undefined {
  const [first = ''] = cells;
  // R calls a lone column x or V1, and pandas calls it 0.
  if (/^(x|V1|,(x|V1|0))$/.test(String(cells))) return { key: cells.length - 1 };
  const isHeader = cells.some(isKeyTitle)
    ? isCommonTitle(first) || isCutoffTitle(first) || cells.filter(isCommonTitle).length > 1
    : cells.length > 1 && cells.every(isCommonTitle) && !isDescriptionTitle(first);
  return isHeader && !cells.some(isNumeric) ? { key: keyColumn(cells, () => false) } : undefined;
}

/** Gives the entries in order, each once. One without a header may still hold a comma, which a name may too. */
export function listParser(): LineParser<string[]> {
  const keys = new Set<string>();
  return tableParser({
    name: 'a list of names',
    knows: isCutoffTitle,
    columnsOf,
    plainColumns: () => ({ key: 0 }),
    fits: (cells, { key }) => /^\S+$/.test(cells[key] ?? '') && !isNumeric(cells[key]),
    add({ cells, text }, { key }, titles) {
      const cell = cells[key] ?? '';
      const isWhole = titles !== undefined || /^\s*["\t,;]/.test(text) || withoutFileEnding(cell) !== cell;
      const entry = isWhole && cell ? cell : /[^\s,;]\S*/.exec(titles ? '' : text)?.[0] ?? '';
      if (!isNone(entry) || (entry && !titles)) keys.add(entry);
    },
    end: () => [...keys],
  });
}
