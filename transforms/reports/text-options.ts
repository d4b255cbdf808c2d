// What shapes the text report of either engine.
import type { FrameOptions } from '../../lib/hmmer2/report/search-frame.js';
import type { Times } from '../../lib/hmmer3/report/banner.js';
import type { ReportNames } from '../../lib/hmmer3/report/programs.js';
import type { MemoryOptions } from '../io/spool.js';

export interface FormatTextOptions extends FrameOptions, ReportNames, MemoryOptions {
  /** The most alignments to show for each model or sequence (`-A`). All by default; 0 leaves the section out. */
  alignments?: number;
  /** Shows accessions in place of names (`--acc`). With hmmer2, only those of models, when grouping by sequence. */
  accessions?: boolean;
  /** hmmer3: where descriptions are cut and alignments wrapped (`--textw`); 120 by default, Infinity for nowhere. */
  textWidth?: number;
}

/** What a program with HMMER 3's command line adds to the report. */
export interface ProgramExtras {
  /** In place of the one that the start record gives. */
  header?: string;
  /** The time taken since the last call. */
  lap?(): Times;
  /** The file to which the included domains go (`-A`). */
  alignmentFile?: string;
}
