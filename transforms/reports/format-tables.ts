// The stages that write HMMER 3's tables.
import type { ReportNames } from '../../lib/hmmer3/report/programs.js';
import type { Provenance } from '../../lib/hmmer3/report/tables.js';
import type { ReportFormat } from '../../lib/report/formats.js';
import { requireHmmer3 } from '../../lib/report/hmmer3-tables.js';
import type { HitRecord } from '../../lib/results/records.js';
import type { Stage } from '../core/stage.js';
import type { MemoryOptions } from '../io/spool.js';
import { createReportStage } from './report-stage.js';

export interface FormatTableOptions extends ReportNames, MemoryOptions {
  /** For the closing comments. Without it they have `-`, and the table depends on the search alone. */
  provenance?: Provenance;
}

function tableStage(stage: string, name: ReportFormat['name'], options: FormatTableOptions): Stage<HitRecord, Uint8Array> {
  return createReportStage(stage, name, { ...options, check: (search) => requireHmmer3(stage, search) });
}

/** Writes HMMER 3's table with a row for each hit. It needs ranked hits of the hmmer3 engine. */
export function formatTblout(options: FormatTableOptions = {}): Stage<HitRecord, Uint8Array> {
  return tableStage('formatTblout', 'tblout', options);
}

/** Writes HMMER 3's table with a row for each domain. It needs ranked hits of the hmmer3 engine. */
export function formatDomtblout(options: FormatTableOptions = {}): Stage<HitRecord, Uint8Array> {
  return tableStage('formatDomtblout', 'domtblout', options);
}

/** Writes Pfam's two tables for each query. It needs ranked hits of the hmmer3 engine. */
export function formatPfamtblout(options: FormatTableOptions = {}): Stage<HitRecord, Uint8Array> {
  return tableStage('formatPfamtblout', 'pfamtblout', options);
}
