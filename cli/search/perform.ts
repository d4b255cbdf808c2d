// Carries out a search: here, as one shard, or through Slurm.
import { pipeline } from 'node:stream/promises';
import type { ScoreRecord } from '../../lib/results/records.js';
import { scoringStages } from '../../transforms/search/search-stages.js';
import { startThreadsEarly } from '../../transforms/threads/scorer.js';
import { type CLUSTER_FLAGS, usesCluster } from '../cluster/flags.js';
import { mayHave, type ParsedFlags } from '../flags/flags.js';
import { refuseSharedStandardInput } from '../files/input.js';
import { showStatus } from '../process/messages.js';
import { sizeOf } from '../files/sources.js';
import type { THREAD_FLAGS } from '../flags/threads.js';
import { FewQueries } from './few-queries.js';
import { checkReportSettings, withReport } from './outputs.js';
import type { SearchPlan } from './plan.js';
import { progressListener } from './progress.js';

export async function performSearch(flags: ParsedFlags<typeof THREAD_FLAGS>, plan: SearchPlan): Promise<void> {
  const clusterFlags = mayHave<typeof THREAD_FLAGS & typeof CLUSTER_FLAGS>(flags);
  refuseSharedStandardInput([...plan.modelOperands, ...plan.paths]);
  checkReportSettings(plan.report);
  const inputBytes = plan.paths.reduce((total, path) => total + (sizeOf(path) ?? 0), 0);
  if (usesCluster(clusterFlags)) return (await import('../cluster/search.js')).searchOnCluster(clusterFlags, plan);

  startThreadsEarly(inputBytes, plan.options.threads);
  await withReport(plan.report, async (report) => {
    const queries = new FewQueries(plan.options, plan.openSequences);
    const models = await plan.loadModels(queries);
    const source = queries.source ?? plan.openSequences(models);
    const scoring = scoringStages(models, { ...plan.options, onProgress: progressListener(source) });
    // The status must go before the report reaches a program that prints it.
    scoring.at(-1)?.prependListener('data', ({ type }: ScoreRecord) => type === 'end' && showStatus(''));
    await pipeline([source.batches, ...scoring, ...report]);
  });
}
