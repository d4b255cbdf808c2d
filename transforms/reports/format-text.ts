// The stage that writes the report of the engine's own HMMER.
import { checkNumber } from '../../lib/base/options.js';
import type { HitRecord } from '../../lib/results/records.js';
import type { Stage } from '../core/stage.js';
import { hmmer2Report } from './hmmer2-report.js';
import { hmmer3Report } from './hmmer3-report.js';
import { createReportStage } from './report-stage.js';
import type { FormatTextOptions, ProgramExtras } from './text-options.js';

export type { FormatTextOptions };

const REPORTS = { hmmer2: hmmer2Report, hmmer3: hmmer3Report };

export function formatProgramText(options: FormatTextOptions, extras: ProgramExtras): Stage<HitRecord, Uint8Array> {
  if (options.textWidth !== Infinity) checkNumber('textWidth', options.textWidth, { min: 120, whole: true });
  return createReportStage('formatText', (search) => REPORTS[search.engine ?? 'hmmer2'](search, options, extras));
}

/**
 * Writes hmmsearch's report for each model or, when grouping by sequence, hmmpfam's or hmmscan's, by the engine.
 * It needs ranked hits.
 */
export function formatText(options: FormatTextOptions = {}): Stage<HitRecord, Uint8Array> {
  return formatProgramText(options, {});
}
