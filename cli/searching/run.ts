// What search and pfam do with their flags: the same stages, grouped along different axes.
import type { CLUSTER_FLAGS } from '../cluster/flags.js';
import { chosenEngine, type EngineFlags } from '../shell/engine-flag.js';
import type { ParsedFlags } from '../shell/flags.js';
import { findFile, refuseSharedStandardInput } from '../shell/input.js';
import { splitOperands } from '../shell/libraries.js';
import { openSequences, sequencePaths } from '../shell/sources.js';
import { scoringOptions, type ScoringTable } from './flags.js';
import { loadSearchModels } from './models.js';
import { performSearch } from './perform.js';
import { reportChoices, type ReportSettings, type ReportTable } from './report.js';

/** What differs between the two commands. */
export interface Variant extends Pick<ReportSettings, 'groupBy' | 'removeOverlaps'> {
  engineFlags: EngineFlags;
  histogram?: boolean;
}

export async function runSearch(
  flags: ParsedFlags<ScoringTable & ReportTable & typeof CLUSTER_FLAGS>,
  program: string,
  { engineFlags, histogram, ...variant }: Variant,
): Promise<void> {
  const engine = chosenEngine(flags, engineFlags);
  const { models, sequences } = await splitOperands(flags.operands);
  const named = sequencePaths(sequences, `${program} [options] <models...> [sequences...]`);
  const isByModel = variant.groupBy === 'model';
  const paths = isByModel ? named.map((path) => findFile(path, 'BLASTDB')) : named;
  refuseSharedStandardInput([flags.get('--only'), ...models, ...paths]);
  const options = { ...scoringOptions(flags, engine), groupBy: variant.groupBy, histogram };
  const dnaColumns = Boolean(options.bothStrands || options.translate);
  const { wholeDomains, threads } = options;
  const names = { modelFile: models.join(' '), sequenceFile: named.join(' ') };
  await performSearch(flags, {
    command: isByModel ? 'search' : 'pfam',
    modelOperands: models,
    loadModels: (queries) => loadSearchModels(models, flags, engine, queries),
    paths,
    reading: { format: flags.get('--informat'), strict: flags.get('--strict') },
    openSequences: () => openSequences(paths, flags, { engine, forScoring: true }),
    options,
    report: { ...variant, ...reportChoices(flags), engine, dnaColumns, wholeDomains, threads, ...names },
  });
}
