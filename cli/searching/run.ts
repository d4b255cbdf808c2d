// What search and pfam do with their flags: the same stages, grouped along different axes.
import { pipeline } from 'node:stream/promises';
import type { ScoreRecord } from '../../lib/results/records.js';
import { scoringStages } from '../../transforms/search-stages.js';
import { type CLUSTER_FLAGS, usesCluster } from '../cluster/flags.js';
import type { ParsedFlags } from '../shell/flags.js';
import { findFile, refuseSharedStandardInput } from '../shell/input.js';
import { showStatus } from '../shell/messages.js';
import { withOutput } from '../shell/output.js';
import { openSequences, sequencePaths, sizeOf } from '../shell/sources.js';
import { scoringOptions, type ScoringTable } from './flags.js';
import { loadSearchModels } from './models.js';
import { progressListener } from './progress.js';
import { checkReportSettings, type REPORT_FLAGS, reportChoices, type ReportSettings, reportStages } from './report.js';

/** What differs between the two commands. */
export interface Variant extends Pick<ReportSettings, 'groupBy' | 'accessions' | 'removeOverlaps'> {
  histogram?: boolean;
}

export async function runSearch(
  flags: ParsedFlags<ScoringTable & typeof REPORT_FLAGS & typeof CLUSTER_FLAGS>,
  program: string,
  { histogram, ...variant }: Variant,
): Promise<void> {
  const [modelFile, ...operands] = flags.operands;
  const named = sequencePaths(operands, `${program} [options] <models> [sequences...]`);
  const paths = variant.groupBy === 'model' ? named.map((path) => findFile(path, 'BLASTDB')) : named;
  refuseSharedStandardInput([modelFile, ...paths]);
  const options = { ...scoringOptions(flags, variant.groupBy), histogram };
  const dnaColumns = Boolean(options.bothStrands || options.translate);
  const report = { ...variant, ...reportChoices(flags), dnaColumns, modelFile, sequenceFile: named.join(' ') };
  checkReportSettings(report);
  paths.forEach(sizeOf);

  await withOutput(flags.get('-o'), async (sink) => {
    if (usesCluster(flags)) {
      const { searchOnCluster } = await import('../cluster/search.js');
      return searchOnCluster(flags, { paths, options, report }, sink);
    }
    const models = await loadSearchModels(modelFile, flags);
    const source = openSequences(paths, flags);
    const scoring = scoringStages(models, { ...options, onProgress: progressListener(source) });
    // The status must go before the report reaches a program that prints it.
    scoring.at(-1)?.prependListener('data', ({ type }: ScoreRecord) => type === 'end' && showStatus(''));
    await pipeline([source.batches, ...scoring, ...await reportStages(report), sink]);
  });
}
