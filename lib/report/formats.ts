// The formats that any thread can render, by name.
import { withAlignments } from '../engines/aligned-hits.js';
import type { AlignedHit, Hit, SearchStart } from '../results/records.js';
import { domainRecords, sequenceRecords } from './fasta.js';
import { hmmer2Text } from './hmmer2-text.js';
import { domtblout, pfamtblout, tblout } from './hmmer3-tables.js';
import { hmmer3Hits, hmmer3Text } from './hmmer3-text.js';
import { aliscoresout, dfamtblout } from './long-target-tables.js';
import { ndjsonLine } from './ndjson.js';
import type { Report, ReportOptions } from './passages.js';
import { type ColumnGroup, COMMON_COLUMNS, OPTIONAL_COLUMNS, SAMPLE_COLUMN, tsvRows } from './tsv.js';

const text = (search: SearchStart, options: ReportOptions): Report =>
  (search.engine === 'hmmer3' ? hmmer3Text : hmmer2Text)(search, options);

/** Those that list each query's ranked hits. */
export const REPORTS = { text, round: hmmer3Hits, tblout, domtblout, pfamtblout, dfamtblout, aliscoresout };

export interface ReportFormat {
  name: keyof typeof REPORTS;
  options: ReportOptions;
}

export type ColumnName = keyof typeof OPTIONAL_COLUMNS;

export const columnsNamed = (names: readonly ColumnName[]): ColumnGroup[] => [
  ...(names.includes('annotationColumns') ? [SAMPLE_COLUMN] : []),
  COMMON_COLUMNS,
  ...names.map((name) => OPTIONAL_COLUMNS[name]),
];

/** Those in which a hit's text depends on that hit alone. */
export type RowFormat
  = | { name: 'tsv'; columns: readonly ColumnName[] }
    | { name: 'ndjson' }
    | { name: 'fasta'; content: 'domains' | 'columns' | 'sequences' };

/** Only hits that do not stand alone need the search. */
export function rowWriter(format: RowFormat, search?: SearchStart): (hit: Hit | AlignedHit) => string {
  if (format.name === 'ndjson') {
    return (hit) => ndjsonLine('type' in hit ? withAlignments(search as SearchStart, hit) : hit);
  }
  if (format.name === 'fasta') {
    const { content } = format;
    if (content === 'sequences') return sequenceRecords(search?.groupBy === 'model');
    return (hit) => domainRecords(hit, content === 'columns');
  }
  const [columns, isPortable] = [columnsNamed(format.columns), format.columns.includes('annotationColumns')];
  return (hit) => tsvRows(hit, columns, isPortable);
}
