// The stage that writes the report of the engine's own HMMER.
import { checkNumber } from '../../lib/base/options.js';
import type { HitRecord } from '../../lib/results/records.js';
import type { Stage } from '../core/stage.js';
import { createReportStage } from './report-stage.js';
import type { FormatTextOptions, ProgramExtras } from './text-options.js';

export type { FormatTextOptions };

export function formatProgramText(options: FormatTextOptions, extras: ProgramExtras): Stage<HitRecord, Uint8Array> {
  if (options.textWidth !== Infinity) checkNumber('textWidth', options.textWidth, { min: 120, whole: true });
  const { header, lap, alignmentFile } = extras;
  return createReportStage('formatText', 'text', { ...options, header, lap, alignmentFile });
}

/**
 * Writes hmmsearch's report for each model or, when grouping by sequence, hmmpfam's or hmmscan's, by the engine.
 * It needs ranked hits.
 */
export function formatText(options: FormatTextOptions = {}): Stage<HitRecord, Uint8Array> {
  return formatProgramText(options, {});
}
