// A search over several machines: one shard, or all of them through Slurm.
import { pipeline } from 'node:stream/promises';
import { exactLine } from '../../lib/base/exact-json.js';
import { toPlainModels } from '../../lib/engines/plain-models.js';
import { hashOf, type Shard } from '../../lib/sharding/part.js';
import { mergeParts } from '../../transforms/search/sharding/merge-parts.js';
import { searchShard } from '../../transforms/search/sharding/search-shard.js';
import { scoringStages } from '../../transforms/search/search-stages.js';
import { readModelLines } from '../../transforms/search/sharding/part-set.js';
import type { LIBRARY_FLAGS, THRESHOLD_FLAGS } from '../search/flags.js';
import { withReport } from '../search/outputs.js';
import { PFAM_REPORT_FLAGS } from '../search/pfam-flags.js';
import type { SearchPlan } from '../search/plan.js';
import { DOMAIN_FLAGS, HMMER2_REPORT_FLAGS, HMMER3_REPORT_FLAGS, REPORT_FLAGS } from '../search/report.js';
import { mayHave, type ParsedFlags, usageError } from '../flags/flags.js';
import { note, warn } from '../process/messages.js';
import { STANDARD_STREAM, withOutput } from '../files/output.js';
import type { THREAD_FLAGS } from '../flags/threads.js';
import { type CLUSTER_FLAGS, wordsWithout } from './flags.js';
import { prepareJob, sharedPaths } from './job.js';

type Flags = ParsedFlags<typeof THREAD_FLAGS & typeof CLUSTER_FLAGS>;

/** Tells a Slurm task where the models are as its job prepared them, so that they are calibrated only once. */
const PREPARED_MODELS = 'HMMSTREAM_TASK_MODELS';
const MERGE_FLAGS = Object.keys({
  ...REPORT_FLAGS, ...DOMAIN_FLAGS, ...PFAM_REPORT_FLAGS, ...HMMER2_REPORT_FLAGS, ...HMMER3_REPORT_FLAGS,
});

async function runShard(flags: Flags, shard: Shard, plan: SearchPlan): Promise<void> {
  const misplaced = flags.given.find(({ name }) => name !== '-o' && MERGE_FLAGS.includes(name));
  if (misplaced) throw usageError(`--shard writes a part, not a report; give ${misplaced.name} to hmmstream merge`);
  const { output, modelFile, sequenceFile, program } = plan.report;
  await withOutput(output, async (sink) => {
    const prepared = process.env[PREPARED_MODELS];
    const memoryBudget = mayHave<typeof LIBRARY_FLAGS>(flags).get('--memory');
    const models = await (prepared ? readModelLines(prepared, { ...plan.options, memoryBudget }) : plan.loadModels());
    const inputs = plan.paths.map((path) => (path === STANDARD_STREAM ? process.stdin : path));
    const options = { ...plan.options, ...plan.reading, shard, modelFile, sequenceFile, program };
    await pipeline(await searchShard(models, inputs, options), sink);
  });
}

function* modelLines(models: readonly unknown[]): Generator<string> {
  for (const model of models) yield exactLine(model);
}

async function loadPlainModels(plan: SearchPlan): Promise<unknown[]> {
  const models = await plan.loadModels();
  // Options that do not suit the models fail here, and not in every task.
  scoringStages(models, plan.options);
  return toPlainModels(models, plan.options);
}

function runOnSlurm(flags: Flags, plan: SearchPlan): Promise<void> {
  return withReport(plan.report, async (report) => {
    const inputs = sharedPaths(plan.paths);
    const cutoffFiles = sharedPaths(mayHave<typeof THRESHOLD_FLAGS>(flags).all('--cutoffs'));
    const words = [
      plan.command, ...wordsWithout(flags, [...MERGE_FLAGS, '--cpu', '--quiet', '--only', '--cutoffs']),
      ...cutoffFiles.flatMap((path) => ['--cutoffs', path]),
    ];
    const plain = await loadPlainModels(plan);
    const job = await prepareJob(flags, [...inputs, ...cutoffFiles], [words, hashOf(plain)]);
    const prepared = await job.save('models.jsonl', modelLines(plain.splice(0)));
    const parts = await job.run(words, [plan.modelOperands[0], ...inputs], { [PREPARED_MODELS]: prepared });
    await pipeline([await mergeParts(parts, { onWarning: warn }), ...report]);
    note(`The parts stay in ${job.folder} for reuse; remove that folder when you are done`);
  });
}

export function searchOnCluster(flags: Flags, plan: SearchPlan): Promise<void> {
  const shard = flags.get('--shard');
  return shard ? runShard(flags, shard, plan) : runOnSlurm(flags, plan);
}
