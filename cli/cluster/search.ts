// A search over several machines: one shard, or all of them through Slurm.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Model } from '../../lib/model/model.js';
import type { Shard } from '../../lib/sharding/part.js';
import { mergeParts } from '../../transforms/search/sharding/merge-parts.js';
import { hashModelLines, modelLines, readModelLines } from '../../transforms/search/sharding/model-lines.js';
import { searchShardOf, shareInput } from '../../transforms/search/sharding/search-shard.js';
import { scoringStages } from '../../transforms/search/search-stages.js';
import { withThreads } from '../../transforms/threads/threads.js';
import { DFAM_TABLE_OPTION, SCORES_OPTION } from '../hmmer3/long-target-options.js';
import { SAMPLE_OUTPUT_FLAGS } from '../search/annotation-outputs.js';
import type { LIBRARY_FLAGS, THRESHOLD_FLAGS } from '../search/flags.js';
import type { Comparisons } from '../search/perform.js';
import { PFAM_REPORT_FLAGS } from '../search/pfam-flags.js';
import type { SearchPlan } from '../search/plan.js';
import { DOMAIN_FLAGS, HMMER2_REPORT_FLAGS, HMMER3_REPORT_FLAGS, REPORT_FLAGS } from '../search/report.js';
import { mayHave, type ParsedFlags, usageError } from '../flags/flags.js';
import { warn } from '../process/messages.js';
import { STANDARD_STREAM, withOutput } from '../files/output.js';
import { standardInput } from '../files/standard-input.js';
import type { THREAD_FLAGS } from '../flags/threads.js';
import { type CLUSTER_FLAGS, wordsWithout } from './flags.js';
import { prepareJob, sharedPaths, type SlurmJob } from './job.js';

type Flags = ParsedFlags<typeof THREAD_FLAGS & typeof CLUSTER_FLAGS>;

/** Tells a Slurm task where the models are as its job prepared them, so that they are calibrated only once. */
const PREPARED_MODELS = 'HMMSTREAM_TASK_MODELS';
const MERGE_FLAGS = Object.keys({
  ...REPORT_FLAGS, ...DOMAIN_FLAGS, ...PFAM_REPORT_FLAGS, ...HMMER2_REPORT_FLAGS, ...HMMER3_REPORT_FLAGS,
  ...DFAM_TABLE_OPTION, ...SCORES_OPTION, ...SAMPLE_OUTPUT_FLAGS,
});
/** What the command that submits the tasks sees to itself. */
const SUBMITTER_FLAGS = ['--cpu', '--quiet', '--progress', '--only', '--cutoffs', '--hmmout'];

const memoryBudgetOf = (flags: Flags): number | undefined => mayHave<typeof LIBRARY_FLAGS>(flags).get('--memory');

function loadShardModels(flags: Flags, plan: SearchPlan): Promise<readonly Model[]> {
  const path = process.env[PREPARED_MODELS];
  if (!path) return plan.loadModels();
  const lines = { path, start: 0, length: statSync(path).size };
  return readModelLines(lines, { ...plan.options, memoryBudget: memoryBudgetOf(flags) });
}

export async function runShard(flags: Flags, shard: Shard, plan: SearchPlan): Promise<void> {
  const misplaced = flags.given.find(({ name }) => name !== '-o' && MERGE_FLAGS.includes(name));
  const unmergeable = flags.given.find(({ name }) => plan.submitterFlags?.includes(name));
  if (unmergeable) throw usageError(`${unmergeable.name} cannot go with --shard; it can with --slurm or --work-dir`);
  if (misplaced) throw usageError(`--shard writes a part, not a report; give ${misplaced.name} to hmmstream merge`);
  const { output, modelFile, sequenceFile, program } = plan.report;
  await withThreads(plan.options, () => withOutput(output, async (sink) => {
    const models = await loadShardModels(flags, plan);
    const inputs = plan.files?.()
      ?? plan.paths.map((path) => shareInput(path === STANDARD_STREAM ? standardInput() : path));
    const options = { ...plan.options, ...plan.reading, shard, modelFile, sequenceFile, program };
    await pipeline(await searchShardOf(models, inputs, options), sink);
  }));
}

/** Gives the job, and the path of the file of its models. */
async function prepareModels(
  flags: Flags, plan: SearchPlan, inputs: string[], words: string[],
): Promise<[SlurmJob, string]> {
  const { options } = plan;
  const models = await plan.loadModels();
  // Options that do not suit the models fail here, and not in every task.
  scoringStages(models, options);
  return withThreads(options, async (threads) => {
    const settings = [words, await hashModelLines(models, options, threads), ...options.samples ?? []];
    const job = await prepareJob(flags, inputs, settings);
    return [job, await job.save('models.jsonl', modelLines(models, options, threads))];
  });
}

/** Waits for the tasks, and gives the merge of their parts. */
export async function searchOnSlurm(flags: Flags, plan: SearchPlan, given?: string[]): Promise<Comparisons> {
  const inputs = sharedPaths(plan.paths);
  const cutoffFiles = sharedPaths(mayHave<typeof THRESHOLD_FLAGS>(flags).all('--cutoffs'));
  const words = given ?? [
    plan.command, ...wordsWithout(flags, [...MERGE_FLAGS, ...SUBMITTER_FLAGS, ...plan.submitterFlags ?? []]),
    ...cutoffFiles.flatMap((path) => ['--cutoffs', path]),
  ];
  const [job, models] = await prepareModels(flags, plan, [...inputs, ...cutoffFiles], words);
  // A sample is named after its file as that was given, even if it is a link.
  const operands = plan.files ? plan.paths.map((path) => join(realpathSync(dirname(path)), basename(path))) : inputs;
  const parts = await job.run(words, [plan.modelOperands[0], ...operands], { [PREPARED_MODELS]: models });
  const merging = { threads: plan.options.threads, memoryBudget: memoryBudgetOf(flags), onWarning: warn };
  return { stages: [await mergeParts(parts, merging)], folder: job.folder };
}
