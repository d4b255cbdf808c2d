// A search as its command line asks for it, whichever command that was.
import type { Model } from '../../lib/model/model.js';
import type { ReadSequencesOptions } from '../../transforms/sequences/read-sequences.js';
import type { ScoringOptions } from '../../transforms/search/search-stages.js';
import type { SequenceSource } from '../files/sources.js';
import type { FewQueries } from './few-queries.js';
import type { ReportSettings } from './report.js';

export interface SearchPlan {
  /** The subcommand that a Slurm task runs. */
  command: string;
  modelOperands: string[];
  /** Given `queries`, it may leave out the models that they cannot match. */
  loadModels(queries?: FewQueries): Promise<readonly Model[]>;
  /** The files of sequences, and how a shard reads them. */
  paths: string[];
  reading: Pick<ReadSequencesOptions, 'format' | 'strict'>;
  /** Opens them all, for a search that is not sharded. */
  openSequences(models: readonly Model[]): SequenceSource;
  options: ScoringOptions;
  report: ReportSettings;
}
