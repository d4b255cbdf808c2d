// What search and pfam do with their flags: the same stages, grouped along different axes.
import type { CLUSTER_FLAGS } from '../cluster/flags.js';
import { chosenEngine, type EngineFlags } from '../flags/engine-flag.js';
import type { ParsedFlags } from '../flags/flags.js';
import { findFile, refuseSharedStandardInput } from '../files/input.js';
import { splitOperands } from '../files/libraries.js';
import { openSequences, sequencePaths } from '../files/sources.js';
import { scoringOptions, type ScoringTable } from './flags.js';
import { loadSearchModels } from './models.js';
import { performSearch } from './perform.js';
import { placeColumns, reportChoices, type ReportSettings, type ReportTable } from './report.js';
import { curatedThresholds, noteFallbacks } from './tables.js';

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
  refuseSharedStandardInput([...(['--only', '--cutoffs', '--clans'] as const).map(flags.get), ...models, ...paths]);
  const options = { ...scoringOptions(flags, engine), groupBy: variant.groupBy, histogram };
  const thresholds = { ...options.thresholds, ...await curatedThresholds(flags) };
  const { wholeDomains, threads, cds } = options;
  const names = { modelFile: models.join(' '), sequenceFile: named.join(' ') };
  await performSearch(flags, {
    command: isByModel ? 'search' : 'pfam',
    modelOperands: models,
    async loadModels(mayBeLazy) {
      // To be looked up or counted, every model must be read.
      const { cutoffTable, cutoffFallback } = thresholds;
      const needsAll = cutoffTable ?? cutoffFallback;
      const library = await loadSearchModels(models, flags, engine, mayBeLazy && !needsAll, cutoffTable);
      noteFallbacks(library, thresholds);
      return library;
    },
    paths,
    reading: { format: flags.get('--informat'), strict: flags.get('--strict') },
    openSequences: () => openSequences(paths, flags, { engine, cds, threads }),
    options: { ...options, thresholds },
    report: { ...variant, ...reportChoices(flags), ...placeColumns(options), engine, wholeDomains, threads, ...names },
  });
}
