// The stages that write HMMER 3's tables.
import { checkRefusals } from '../../lib/base/options.js';
import type { ReportNames } from '../../lib/hmmer3/report/programs.js';
import type { Provenance } from '../../lib/hmmer3/report/tables.js';
import type { ReportFormat } from '../../lib/report/formats.js';
import { requireHmmer3 } from '../../lib/report/hmmer3-tables.js';
import type { HitRecord, SearchStart } from '../../lib/results/records.js';
import type { Stage } from '../core/stage.js';
import type { MemoryOptions } from '../io/spool.js';
import { createReportStage } from './report-stage.js';

export interface FormatTableOptions extends ReportNames, MemoryOptions {
  /** For the closing comments. Without it they have `-`, and the table depends on the search alone. */
  provenance?: Provenance;
}

const OF_DOMAINS = ['domtblout', 'pfamtblout'];
const OF_LONG_TARGETS = ['dfamtblout', 'aliscoresout'];

function tableStage(
  stage: string, name: ReportFormat['name'], options: FormatTableOptions,
): Stage<HitRecord, Uint8Array> {
  function check(search: SearchStart): void {
    requireHmmer3(stage, search);
    checkRefusals([
      [OF_DOMAINS.includes(name) && Boolean(search.longTargets), `a search of long targets has no ${name}`],
      [OF_LONG_TARGETS.includes(name) && !search.longTargets, `only a search of long targets has a ${name}`],
    ]);
  }
  return createReportStage(stage, name, { ...options, check });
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

/** Writes Dfam's table for each query. It needs the ranked hits of a search of long targets. */
export function formatDfamtblout(options: FormatTableOptions = {}): Stage<HitRecord, Uint8Array> {
  return tableStage('formatDfamtblout', 'dfamtblout', options);
}

/** Writes a line for each of those hits, with the score of each column of its alignment. */
export function formatColumnScores(options: FormatTableOptions = {}): Stage<HitRecord, Uint8Array> {
  return tableStage('formatColumnScores', 'aliscoresout', options);
}
