// Carries out a search: here, as one shard, or through Slurm.
import { statSync } from 'node:fs';
import type { Duplex, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Model } from '../../lib/model/model.js';
import { type ScoringOptions, scoringStages } from '../../transforms/search/search-stages.js';
import { type Threads, withThreads } from '../../transforms/threads/threads.js';
import { type CLUSTER_FLAGS, usesCluster } from '../cluster/flags.js';
import { mayHave, type ParsedFlags } from '../flags/flags.js';
import { inputName, refuseSharedStandardInput } from '../files/input.js';
import { note, showStatus } from '../process/messages.js';
import { sizeOf } from '../files/sources.js';
import type { THREAD_FLAGS } from '../flags/threads.js';
import { checkReportSettings, readsAlignments, withReport } from './outputs.js';
import type { SearchPlan } from './plan.js';
import { progressListener } from './progress.js';

type Flags = ParsedFlags<typeof THREAD_FLAGS>;

/** The first streams of a pipeline, which give a search's comparisons; and the folder of its parts, if it keeps any. */
export interface Comparisons {
  stages: (Readable | Duplex)[];
  folder?: string;
}

/** Nanoseconds that even the quickest search takes for a byte of sequences, and more for each byte of a library. */
const LEAST_COST = { byte: 5, bytePair: 3e-5 };

/** What is wrong with an operand is for the loader to say. */
function libraryBytes(operand: string): number {
  try {
    return statSync(operand).size;
  } catch {
    return 0;
  }
}

const clusterFlags = mayHave<typeof THREAD_FLAGS & typeof CLUSTER_FLAGS>;

async function resumable(
  workDir: string, { paths, reading }: SearchPlan, batches: Readable, models: readonly Model[], options: ScoringOptions,
): Promise<Comparisons> {
  const { resumableStages } = await import('../../transforms/search/resuming/resumable-stages.js');
  const search = await resumableStages(batches, models, { ...reading, ...options, workDir, paths });
  const { keptSequences, folder } = search;
  const kept = keptSequences ? `the ${keptSequences} sequences` : 'the start of a sequence';
  if (keptSequences !== undefined) note(`Going on after ${kept} that ${folder} holds`);
  return search;
}

async function searchHere(plan: SearchPlan, threads: Threads, workDir?: string): Promise<Comparisons> {
  const pipe = workDir === undefined ? undefined : plan.paths.find((path) => sizeOf(path) === undefined);
  if (pipe) throw (await import('../../transforms/search/resuming/resumable-stages.js')).pipeRefusal(inputName(pipe));
  // A thread takes longer to start than a few models take to load.
  const byteCost = plan.modelOperands.reduce((cost, each) => cost + LEAST_COST.bytePair * libraryBytes(each), 0);
  threads.expect((LEAST_COST.byte + byteCost) * plan.paths.reduce((total, path) => total + (sizeOf(path) ?? 0), 0));
  const models = await plan.loadModels(plan.options.groupBy === 'sequence');
  const source = plan.openSequences(models);
  const options = { ...plan.options, onProgress: progressListener(source) };
  const { stages, folder }: Comparisons = workDir === undefined
    ? { stages: scoringStages(models, options, { isThresholded: true, alignments: readsAlignments(plan.report) }) }
    : await resumable(workDir, plan, source.batches, models, options);
  // The status must go before the report reaches a program that prints it.
  stages[stages.length - 1].once('finish', () => showStatus(''));
  threads.expect(0);
  return { stages: [source.batches, ...stages], folder };
}

/**
 * Lets `use` run a pipeline that starts with the search, here or through Slurm. Gives the folder of the parts, if any.
 * `words` are a Slurm task's command and flags, if they are not this command's own.
 */
export function withComparisons(
  flags: Flags, plan: SearchPlan, use: (stages: Comparisons['stages']) => Promise<void>,
  { words }: { words?: string[] } = {},
): Promise<string | undefined> {
  const cluster = clusterFlags(flags);
  return withThreads(plan.options, async (threads) => {
    const { stages, folder } = cluster.has('--slurm')
      ? await (await import('../cluster/search.js')).searchOnSlurm(cluster, plan, words)
      : await searchHere(plan, threads, cluster.get('--work-dir'));
    await use(stages);
    return folder;
  });
}

export async function performSearch(flags: Flags, plan: SearchPlan): Promise<void> {
  const cluster = clusterFlags(flags);
  refuseSharedStandardInput([...plan.modelOperands, ...plan.paths]);
  checkReportSettings(plan.report);
  plan.paths.forEach(sizeOf);
  const shard = usesCluster(cluster) ? cluster.get('--shard') : undefined;
  if (shard) return (await import('../cluster/search.js')).runShard(cluster, shard, plan);

  await withReport(plan.report, async (report) => {
    const folder = await withComparisons(flags, plan, (stages) => pipeline([...stages, ...report]));
    if (folder) note(`The parts stay in ${folder} for reuse; remove that folder when you are done`);
  });
}
