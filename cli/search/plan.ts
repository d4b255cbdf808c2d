// A search as its command line asks for it, whichever command that was.
import type { Model } from '../../lib/model/model.js';
import type { ReadSequencesOptions } from '../../transforms/sequences/read-sequences.js';
import type { ScoringOptions } from '../../transforms/search/search-stages.js';
import type { SequenceFile } from '../../transforms/sequences/sequence-files.js';
import type { TranslateOptions } from '../../transforms/sequences/translate.js';
import type { SequenceSource } from '../files/sources.js';
import type { ReportSettings } from './report.js';

export interface SearchPlan {
  /** The subcommand that a Slurm task runs. */
  command: string;
  modelOperands: string[];
  /** With `mayBeLazy`, the models of a pressed library need not be read until a sequence could match them. */
  loadModels(mayBeLazy?: boolean): Promise<readonly Model[]>;
  /** The files of sequences, and how a shard reads them. */
  paths: string[];
  reading: Pick<ReadSequencesOptions, 'format' | 'strict'> & Omit<TranslateOptions, 'onWarning'>;
  /** The same files, if each is read in a way of its own. */
  files?(): (SequenceFile & { path?: string })[];
  /** Opens them all, for a search that is not sharded. */
  openSequences(models: readonly Model[]): SequenceSource;
  options: ScoringOptions;
  report: ReportSettings;
  /** Flags of this command alone that are not for a shard or a Slurm task, and not for merge either. */
  submitterFlags?: string[];
}
