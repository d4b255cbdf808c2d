// search and pfam over several machines: one shard, or all of them through Slurm.
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Model } from '../../lib/model/model.js';
import { exactLine, hashOf, type Shard } from '../../lib/sharding/part.js';
import { mergeParts } from '../../transforms/merge-parts.js';
import { searchShard } from '../../transforms/search-shard.js';
import { type ScoringOptions, scoringStages } from '../../transforms/search-stages.js';
import { readModelLines } from '../../transforms/sharding/part-set.js';
import type { ScoringTable } from '../searching/flags.js';
import { loadSearchModels } from '../searching/models.js';
import { PFAM_REPORT_FLAGS } from '../searching/pfam-flags.js';
import { REPORT_FLAGS, type ReportSettings, reportStages } from '../searching/report.js';
import { type ParsedFlags, usageError } from '../shell/flags.js';
import { note, warn } from '../shell/messages.js';
import { STANDARD_STREAM } from '../shell/output.js';
import { type CLUSTER_FLAGS, wordsWithout } from './flags.js';
import { prepareJob, sharedPaths } from './job.js';

type Flags = ParsedFlags<ScoringTable & typeof CLUSTER_FLAGS>;

export interface ClusterSearch {
  paths: string[];
  options: ScoringOptions;
  report: ReportSettings;
}

/** Tells a Slurm task where the models are as its job prepared them, so that they are calibrated only once. */
const PREPARED_MODELS = 'HMMSTREAM_TASK_MODELS';
const MERGE_FLAGS = Object.keys({ ...REPORT_FLAGS, ...PFAM_REPORT_FLAGS });

async function runShard(flags: Flags, shard: Shard, search: ClusterSearch, sink: Writable): Promise<void> {
  const misplaced = flags.given.find(({ name }) => name !== '-o' && MERGE_FLAGS.includes(name));
  if (misplaced) throw usageError(`--shard writes a part, not a report; give ${misplaced.name} to hmmstream merge`);
  const { paths, options, report: { modelFile, sequenceFile } } = search;
  const prepared = process.env[PREPARED_MODELS];
  const models = await (prepared ? readModelLines(prepared) : loadSearchModels(modelFile, flags));
  const inputs = paths.map((path) => (path === STANDARD_STREAM ? process.stdin : path));
  const reading = { format: flags.get('--informat'), strict: flags.get('--strict') };
  await pipeline(await searchShard(models, inputs, { ...options, ...reading, shard, modelFile, sequenceFile }), sink);
}

function* modelLines(models: readonly Model[]): Generator<string> {
  for (const model of models) yield exactLine(model);
}

async function runOnSlurm(flags: Flags, { paths, options, report }: ClusterSearch, sink: Writable): Promise<void> {
  const inputs = sharedPaths(paths);
  const models = await loadSearchModels(report.modelFile, flags);
  // Options that do not suit the models fail here, and not in every task.
  scoringStages(models, options);
  const command = report.groupBy === 'model' ? 'search' : 'pfam';
  const words = [command, ...wordsWithout(flags, [...MERGE_FLAGS, '--cpu', '--quiet'])];
  const job = await prepareJob(flags, inputs, [words, hashOf(models)]);
  const prepared = await job.save('models.jsonl', modelLines(models.splice(0)));
  const parts = await job.run(words, [report.modelFile, ...inputs], { [PREPARED_MODELS]: prepared });
  await pipeline([await mergeParts(parts, { onWarning: warn }), ...await reportStages(report), sink]);
  note(`The parts stay in ${job.folder} for reuse; remove that folder when you are done`);
}

export function searchOnCluster(flags: Flags, search: ClusterSearch, sink: Writable): Promise<void> {
  const shard = flags.get('--shard');
  return shard ? runShard(flags, shard, search, sink) : runOnSlurm(flags, search, sink);
}
