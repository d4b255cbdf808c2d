// Carries out a search: here, as one shard, or through Slurm.
import { pipeline } from 'node:stream/promises';
import { scoringStages } from '../../transforms/search/search-stages.js';
import { withThreads } from '../../transforms/threads/threads.js';
import { type CLUSTER_FLAGS, usesCluster } from '../cluster/flags.js';
import { mayHave, type ParsedFlags } from '../flags/flags.js';
import { refuseSharedStandardInput } from '../files/input.js';
import { showStatus } from '../process/messages.js';
import { sizeOf } from '../files/sources.js';
import type { THREAD_FLAGS } from '../flags/threads.js';
import { checkReportSettings, withReport } from './outputs.js';
import type { SearchPlan } from './plan.js';
import { progressListener } from './progress.js';

/** Nanoseconds that even the quickest search takes for a byte of sequences. */
const LEAST_BYTE_COST = 5;

export async function performSearch(flags: ParsedFlags<typeof THREAD_FLAGS>, plan: SearchPlan): Promise<void> {
  const clusterFlags = mayHave<typeof THREAD_FLAGS & typeof CLUSTER_FLAGS>(flags);
  refuseSharedStandardInput([...plan.modelOperands, ...plan.paths]);
  checkReportSettings(plan.report);
  const inputBytes = plan.paths.reduce((total, path) => total + (sizeOf(path) ?? 0), 0);
  if (usesCluster(clusterFlags)) return (await import('../cluster/search.js')).searchOnCluster(clusterFlags, plan);

  await withThreads(plan.options, (threads) => withReport(plan.report, async (report) => {
    // A thread takes longer to start than a few models take to load.
    threads.expect(LEAST_BYTE_COST * inputBytes);
    const models = await plan.loadModels(plan.options.groupBy === 'sequence');
    const source = plan.openSequences(models);
    const options = { ...plan.options, onProgress: progressListener(source) };
    const scoring = scoringStages(models, options, { isThresholded: true });
    // The status must go before the report reaches a program that prints it.
    scoring[scoring.length - 1].once('finish', () => showStatus(''));
    threads.expect(0);
    await pipeline([source.batches, ...scoring, ...report]);
  }));
}
