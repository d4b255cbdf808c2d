// What search, pfam and annotate make of their flags: the same stages, grouped along different axes.
import type { Model } from '../../lib/model/model.js';
import type { Thresholds } from '../../lib/results/records.js';
import type { CLUSTER_FLAGS } from '../cluster/flags.js';
import { isOwnName } from '../flags/command.js';
import { chosenEngine, type EngineFlags } from '../flags/engine-flag.js';
import { mayHave, type ParsedFlags } from '../flags/flags.js';
import { findFile, refuseSharedStandardInput } from '../files/input.js';
import { splitOperands } from '../files/libraries.js';
import { openSequences, sequencePaths } from '../files/sources.js';
import { type ENGINE_CHOICE_FLAGS, engineAskedFor, firstModel, withEngine } from './engine-choice.js';
import { checkSequenceFlags, scoringOptions, type ScoringTable } from './flags.js';
import { loadSearchModels } from './models.js';
import { performSearch } from './perform.js';
import type { SearchPlan } from './plan.js';
import { obeyProgressFlag } from './progress.js';
import { placeColumns, reportChoices, type ReportSettings, type ReportTable } from './report.js';
import { curatedThresholds, noteFallbacks } from './tables.js';

export type SearchTable = ScoringTable & ReportTable & typeof CLUSTER_FLAGS;

/** What differs between the commands. */
export interface Variant extends Pick<ReportSettings, 'groupBy' | 'removeOverlaps'> {
  engineFlags: EngineFlags;
  histogram?: boolean;
  /** Tells the user by which thresholds the models go. */
  onLibrary?(models: readonly Model[], thresholds: Thresholds): void;
}

interface Inputs {
  models: string[];
  /** The files of sequences, and the operands that led to them. */
  paths: string[];
  named: string[];
  isEngineChosenByModels: boolean;
}

export async function planSearch(
  flags: ParsedFlags<SearchTable>,
  { models, paths, named, isEngineChosenByModels }: Inputs,
  { engineFlags, histogram, onLibrary = noteFallbacks, ...variant }: Variant,
): Promise<SearchPlan> {
  const engine = chosenEngine(flags, engineFlags);
  obeyProgressFlag(flags);
  refuseSharedStandardInput([...(['--only', '--cutoffs', '--clans'] as const).map(flags.get), ...models, ...paths]);
  const options = { ...scoringOptions(flags, engine), groupBy: variant.groupBy, histogram };
  const thresholds = { ...options.thresholds, ...await curatedThresholds(flags) };
  const { wholeDomains, wholeSequences, threads, cds } = options;
  const shared = {
    engine, wholeDomains, wholeSequences, threads, modelFile: models.join(' '), sequenceFile: named.join(' '),
  };
  return {
    command: variant.groupBy === 'model' ? 'search' : 'pfam',
    modelOperands: models,
    async loadModels(mayBeLazy) {
      // To be looked up or counted, every model must be read.
      const { cutoffTable, cutoffFallback } = thresholds;
      const needsAll = cutoffTable ?? cutoffFallback;
      const loading = { mayBeLazy: mayBeLazy && !needsAll, cutoffTable, isEngineChosenByModels };
      const library = await loadSearchModels(models, flags, engine, loading);
      onLibrary(library, thresholds);
      return library;
    },
    paths,
    reading: { format: flags.get('--informat'), strict: flags.get('--strict') },
    openSequences: () => openSequences(paths, flags, { engine, cds, threads }),
    options: { ...options, thresholds },
    report: { ...variant, ...reportChoices(flags), ...placeColumns(options), ...shared },
  };
}

export async function runSearch(
  given: ParsedFlags<Omit<SearchTable, '--engine'> & typeof ENGINE_CHOICE_FLAGS>, program: string, variant: Variant,
): Promise<void> {
  const asked = engineAskedFor(given, isOwnName(program));
  const flags = mayHave<SearchTable>(await withEngine(given, asked, () => firstModel(given.operands[0])));
  chosenEngine(flags, variant.engineFlags);
  const { models, sequences } = await splitOperands(flags.operands);
  const named = sequencePaths(sequences, `${program} [options] <models...> [sequences...]`);
  const paths = variant.groupBy === 'model' ? named.map((path) => findFile(path, 'BLASTDB')) : named;
  checkSequenceFlags(flags);
  const inputs = { models, paths, named, isEngineChosenByModels: asked === 'auto' };
  await performSearch(flags, await planSearch(flags, inputs, variant));
}
