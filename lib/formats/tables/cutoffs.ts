// A table of curated limits: a model, its score for sequences and that for domains; or the columns that a header names,
// as in KofamScan's ko_list, NCBIfam's hmm_PGAP.tsv and PADLOC's hmm_meta.txt.
import type { CutoffRow, CutoffTable } from '../../model/model-table.js';
import type { Cutoff } from '../../model/model.js';
import type { LineParser } from '../line-parser.js';
import { isNone, isNumeric, KeyedRows, quoted, refuse } from './cells.js';
import { type CutoffColumn, cutoffColumns, isCutoffTitle } from './cutoff-titles.js';
import { type Columns, tableParser } from './table-parser.js';
import { asTitle } from './titles.js';

type CutoffColumns = Columns<CutoffColumn>;

const PLAIN: CutoffColumns = { key: 0, sequence: 1, domain: 2 };
const KO_LIST: CutoffColumns = { key: 0, sequence: 1, type: 2 };
const WHOLE_KO_LIST: CutoffColumns = { ...KO_LIST, description: 11 };
const SCORE_TYPES = new Map<string, keyof Cutoff>([
  ['full', 'sequence'], ['sequence', 'sequence'], ['domain', 'domain'],
]);
const LIMITS = ['sequence', 'domain', 'evalue', 'domainEvalue', 'modelCoverage', 'sequenceCoverage'] as const;
/** No curator sets a score so little above 0: such a number is an E-value. */
const LARGEST_EVALUE = 0.01;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** With three digits after it, a comma may just as well mark thousands. */
const DECIMAL_COMMA = /^([-+]?\d+(?=,(?:\d{1,2}|\d{4,})$|,\d+e)|0),(\d+(?:e[-+]?\d+)?)$/i;
const THOUSANDS = /^(\d{1,3})(?:,(?=.*\.)|['\u2019 \u202f])(\d{3}(?:[.,]\d+)?)$/;

/** NaN if the cell holds no number. */
function numberIn(cell: string): number {
  const text = cell.replaceAll('\u2212', '-').replace(THOUSANDS, '$1$2').replace(DECIMAL_COMMA, '$1.$2');
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : NaN;
}

function bits(cell: string, line: number): number {
  const score = numberIn(cell);
  if (Number.isNaN(score)) {
    refuse(line, `${quoted(cell)} is not a score; write bits as in 1234.5, or - for none, and # before a remark. `
    + 'Other columns need a header, with titles such as model and threshold');
  }
  if (score > 0 && (score <= LARGEST_EVALUE || (score < 1 && /e/i.test(cell)))) {
    refuse(line, `${quoted(cell)} looks like an E-value, not a score in bits; give its column the title evalue`);
  }
  return score;
}

function evalue(cell: string, line: number): number {
  const value = numberIn(cell);
  return value >= 0 ? value : refuse(line, `${quoted(cell)} is not an E-value; write it as in 1e-25, or - for none`);
}

function coverage(cell: string, line: number, title: string): number {
  const isPercent = cell.endsWith('%') || /percent|pct/.test(asTitle(title));
  const share = numberIn(cell.replace(/ ?%$/, '')) / (isPercent ? 100 : 1);
  return share >= 0 && share <= 1
    ? share
    : refuse(line, `${quoted(cell)} is not a coverage; write it as in 0.35 or 35%, or put % in its column's title`);
}

const READERS = {
  sequence: bits, domain: bits, evalue, domainEvalue: evalue, modelCoverage: coverage, sequenceCoverage: coverage,
};

function limitsIn(cells: string[], columns: CutoffColumns, line: number, titles: string[]): CutoffRow {
  const row: CutoffRow = {};
  for (const name of LIMITS) {
    const at = columns[name] ?? -1;
    if (!isNone(cells[at] ?? '')) row[name] = READERS[name](cells[at], line, titles[at] ?? '');
  }
  if (columns.type === undefined) return row;
  const type = cells[columns.type];
  const applies = SCORE_TYPES.get(type.toLowerCase());
  const { sequence, ...others } = row;
  if (sequence === undefined && (applies || isNone(type))) return others;
  if (!applies) refuse(line, `the score type must be full or domain, not ${quoted(type)}`);
  return { [applies]: sequence, ...others };
}

function fits(cells: string[], columns: CutoffColumns): boolean {
  const values = LIMITS.flatMap((name) => cells[columns[name] ?? -1] ?? []);
  return /^\S+$/.test(cells[columns.key] ?? '') && !isNumeric(cells[columns.key])
    && values.length > 0 && values.every((cell) => isNone(cell) || isNumeric(cell)) && cells.filter(Boolean).length > 1;
}

/** Rows that were picked from a ko_list come without its header. */
function plainColumns(cells: string[]): CutoffColumns {
  if (cells.length === 12 && /^K\d{5}$/.test(cells[0]) && !isNumeric(cells[2])) return WHOLE_KO_LIST;
  return SCORE_TYPES.has(cells[2]?.toLowerCase()) ? KO_LIST : PLAIN;
}

export function cutoffParser(): LineParser<CutoffTable> {
  const rows = new KeyedRows<CutoffRow>();
  return tableParser({
    name: 'a table',
    knows: isCutoffTitle,
    columnsOf: cutoffColumns,
    plainColumns,
    fits,
    add({ cells, separator, line }, columns, titles = []) {
      const { key, sequence = 0, type = 0, description = -1 } = columns;
      const firstLimit = Math.min(...LIMITS.flatMap((name) => columns[name] ?? []));
      if (cells.length <= Math.max(key, sequence, type, firstLimit)) {
        refuse(line, `the row of ${quoted(cells[0])} is too short: it needs a model and its cutoff, or - for none`);
      }
      // AMRFinderPlus's table also lists families that have no model.
      if (cells[key] === '-') return;
      const row = limitsIn(cells, columns, line, titles);
      const isRest = !separator && description === titles.length - 1;
      const text = description < 0 ? '' : cells.slice(description, isRest ? undefined : description + 1).join(' ');
      rows.add(cells[key], isNone(text) ? row : Object.defineProperty(row, 'description', { value: text }), line);
    },
    end: () => rows.table(),
  });
}
