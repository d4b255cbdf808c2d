// The stages that write HMMER 3's tables. Column widths come with a query's summary, so its rows wait in a spool.
import { HmmstreamError } from '../../lib/base/errors.js';
import { engineOf } from '../../lib/engines/index.js';
import { queryOf, targetOf } from '../../lib/hmmer3/report/labels.js';
import { fileSettings, programOf, type ReportNames } from '../../lib/hmmer3/report/programs.js';
import {
  DOMAIN_TABLE, HIT_TABLE, type Layout, PFAM_DOMAIN_TABLE, PFAM_HIT_TABLE, type Provenance, type Table, tableFooter,
  type TableRow,
} from '../../lib/hmmer3/report/tables.js';
import type { Hit, HitRecord, SearchStart, Summary } from '../../lib/results/records.js';
import type { Stage } from '../core/stage.js';
import { inChunks } from '../core/text.js';
import { createReportStage } from './report-stage.js';
import { type MemoryOptions, Spool } from '../io/spool.js';

export interface FormatTableOptions extends ReportNames, MemoryOptions {
  /** For the closing comments. Without it they have `-`, and the table depends on the search alone. */
  provenance?: Provenance;
}

interface TableWriter {
  add(hit: Hit): void;
  write(summary: Summary): Iterable<string>;
  close(): void;
  /** What the closing comments call the pipeline of hmmscan. */
  scanMode: 'SCAN' | 'SEARCH';
}

const rowBytes = ({ target }: TableRow): number => 500 + target.description.length;

function rowsOf(search: SearchStart, table: Table, hit: Hit): TableRow[] {
  const target = targetOf(search, hit);
  return table.figures(hit).map((figures) => ({ target, figures }));
}

function* lines(layout: Layout, rows: Iterable<TableRow>, withHead: boolean): Generator<string> {
  if (withHead) yield layout.head();
  for (const row of rows) yield layout.line(row);
}

/** One heading serves every query. */
function plainTable(search: SearchStart, table: Table, options: MemoryOptions): TableWriter {
  const rows = new Spool<TableRow>(options);
  let isFirst = true;
  let isEmpty = true;
  return {
    add(hit) {
      isEmpty = false;
      for (const row of rowsOf(search, table, hit)) rows.add(row, rowBytes(row));
    },
    * write(summary) {
      if (isEmpty && !isFirst) return;
      yield* lines(table.layout(queryOf(search, summary), summary.hits), rows.drain(), isFirst);
      [isFirst, isEmpty] = [false, true];
    },
    close: () => rows.close(),
    scanMode: 'SCAN',
  };
}

/** A query's domains are ranked together, each as if it were a hit. */
function pfamTables(search: SearchStart, options: MemoryOptions): TableWriter {
  const order = engineOf(search).hitOrder(search);
  const hits = new Spool<TableRow>(options);
  const domains = new Spool<TableRow & { asHit: Hit }>(options, (a, b) => order(a.asHit, b.asHit));
  return {
    add(hit) {
      for (const row of rowsOf(search, PFAM_HIT_TABLE, hit)) hits.add(row, rowBytes(row));
      for (const [place, row] of rowsOf(search, PFAM_DOMAIN_TABLE, hit).entries()) {
        const { score, evalue, sequenceFrom } = hit.domains[place];
        const asHit = { ...hit, score, evalue, firstResidue: sequenceFrom, domains: [] };
        domains.add({ ...row, asHit }, 2 * rowBytes(row));
      }
    },
    * write(summary) {
      const query = queryOf(search, summary);
      yield* lines(PFAM_HIT_TABLE.layout(query, summary.hits), hits.drain(), true);
      yield '\n';
      yield* lines(PFAM_DOMAIN_TABLE.layout(query, summary.hits), domains.drain(), true);
    },
    close() {
      hits.close();
      domains.close();
    },
    scanMode: 'SEARCH',
  };
}

function tableStage(
  name: string, options: FormatTableOptions, open: (search: SearchStart) => TableWriter,
): Stage<HitRecord, Uint8Array> {
  return createReportStage(name, (search) => {
    if (search.engine !== 'hmmer3') throw new HmmstreamError('usage', `${name}() needs the hmmer3 engine`);
    const program = programOf(search, options);
    const writer = open(search);
    const mode = program === 'hmmscan' ? writer.scanMode : 'SEARCH';
    const footer = tableFooter(program, mode, fileSettings(program, options), options.provenance);
    return {
      transform(record) {
        if (record.type === 'hit') writer.add(record);
        if (record.type === 'summary') return inChunks(writer.write(record));
        return record.type === 'end' ? [footer] : undefined;
      },
      close: writer.close,
    };
  });
}

/** Writes HMMER 3's table with a row for each hit. It needs ranked hits of the hmmer3 engine. */
export function formatTblout(options: FormatTableOptions = {}): Stage<HitRecord, Uint8Array> {
  return tableStage('formatTblout', options, (search) => plainTable(search, HIT_TABLE, options));
}

/** Writes HMMER 3's table with a row for each domain. It needs ranked hits of the hmmer3 engine. */
export function formatDomtblout(options: FormatTableOptions = {}): Stage<HitRecord, Uint8Array> {
  return tableStage('formatDomtblout', options, (search) => plainTable(search, DOMAIN_TABLE, options));
}

/** Writes Pfam's two tables for each query. It needs ranked hits of the hmmer3 engine. */
export function formatPfamtblout(options: FormatTableOptions = {}): Stage<HitRecord, Uint8Array> {
  return tableStage('formatPfamtblout', options, (search) => pfamTables(search, options));
}
