// A table of curated scores: a model, its cutoff for sequences and that for domains; or KofamScan's ko_list.
import type { CutoffTable } from '../../model/model-table.js';
import type { Cutoff } from '../../model/model.js';
import type { LineParser } from '../line-parser.js';
import { asTitle, isKeyTitle, KeyedRows, quoted, refuse, splitRow } from './cells.js';

/** The place of each column, or -1. `type` tells which of the two cutoffs the number under `sequence` is. */
type Columns = Record<'key' | 'sequence' | 'domain' | 'type', number>;

const PLAIN: Columns = { key: 0, sequence: 1, domain: 2, type: -1 };
const KO_LIST: Columns = { key: 0, sequence: 1, domain: -1, type: 2 };
const SCORE_TYPES = new Map<string, keyof Cutoff>([['full', 'sequence'], ['domain', 'domain']]);

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** With three digits after it, a comma may just as well mark thousands. */
const DECIMAL_COMMA = /^([-+]?\d+),(\d{1,2}|\d{4,})$/;

const isNone = (cell: string): boolean => cell === '-' || cell === '';

function bits(cell: string, line: number): number | undefined {
  if (isNone(cell)) return undefined;
  const text = cell.replace(/^\u2212/, '-').replace(DECIMAL_COMMA, '$1.$2');
  if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
  return refuse(line, `${quoted(cell)} is not a score; write bits as in 1234.5, or - for none, and # before a remark`);
}

/** Undefined if the row is no header. Titles that are not known stand in the plain order. */
function columnsOf(cells: string[], line: number): Columns | undefined {
  const key = cells.findIndex(isKeyTitle);
  if (key < 0 || cells.some((cell) => cell === '-' || /^[-+]?[\d.,]+$/.test(cell))) return undefined;
  const titles = cells.map(asTitle);
  const type = titles.indexOf('score_type');
  const domain = type < 0 ? titles.findIndex((title) => /(^|_)dom/.test(title)) : -1;
  const sequence = titles.findIndex((title, at) =>
    at !== type && at !== domain && /(^|_)(seq|full|threshold|cutoff|score|bit)/.test(title));
  if (sequence >= 0 || domain >= 0) return { key, sequence, domain, type };
  return key === 0 && type < 0 ? PLAIN : refuse(line, 'the header names no column threshold, sequence or domain');
}

function cutoffIn(cells: string[], columns: Columns, line: number): Partial<Cutoff> {
  if (cells.length <= Math.max(columns.key, columns.sequence, columns.type, 1)) {
    refuse(line, `the row of ${quoted(cells[0])} is too short: it needs a model and its cutoff, or - for none`);
  }
  const [sequence, domain] = [columns.sequence, columns.domain].map((at) => bits(cells[at] ?? '', line));
  if (columns.type < 0) return { ...(sequence !== undefined && { sequence }), ...(domain !== undefined && { domain }) };
  const type = cells[columns.type];
  const applies = SCORE_TYPES.get(type.toLowerCase());
  if (sequence === undefined && (applies || isNone(type))) return {};
  return applies ? { [applies]: sequence } : refuse(line, `the score type must be full or domain, not ${quoted(type)}`);
}

export function cutoffParser(): LineParser<CutoffTable> {
  const rows = new KeyedRows<Partial<Cutoff>>();
  let titled: Columns | undefined;
  return {
    line(text, line): undefined {
      // A spreadsheet's #N/A or #REF! opens no remark.
      const cells = splitRow(text.replace(/\s#(?![A-Z]).*/, ''), line)?.cells;
      if (!cells) return;
      const header = columnsOf(cells, line);
      titled = header ?? titled;
      if (header) return;
      // Rows that were picked from a ko_list come without its header.
      const columns = titled ?? (SCORE_TYPES.has(cells[2]?.toLowerCase()) ? KO_LIST : PLAIN);
      rows.add(cells[columns.key] ?? '', cutoffIn(cells, columns, line), line);
    },
    end: () => rows.table(),
  };
}
