// Loads the models of a search, and gives them the mode and the calibration that the engine and the flags ask for.
import { type Duplex, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { CutoffTable } from '../../lib/model/model-table.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineName } from '../../lib/results/records.js';
import { asLibrary } from '../../transforms/models/load-models.js';
import { pressedLibrary } from '../../transforms/models/pressed-library.js';
import { readProfiles } from '../../transforms/models/read-profiles.js';
import { gatherLibrary, ProfileStore } from '../../transforms/models/shelve-models.js';
import { withThreads } from '../../transforms/threads/threads.js';
import { libraryFiles, type LibraryOptions, modelSources } from '../files/libraries.js';
import { sizeOf } from '../files/sources.js';
import { note, showStatus, warn } from '../process/messages.js';
import { threadCount } from '../flags/threads.js';
import { refuseOtherEngine } from './engine-choice.js';
import type { ScoringFlags } from './flags.js';
import { loadingListener } from './progress.js';

export interface Loading {
  threads: number;
  variable?: LibraryOptions['variable'];
  /** The file of `--only`. */
  only?: string;
  cutoffTable?: CutoffTable;
  memoryBudget?: number;
  mayBeLazy?: boolean;
  /** A model for the other engine is then an error. */
  isEngineChosenByModels?: boolean;
}

/** Nanoseconds that a search of one protein takes for a byte of a `.h3m`. */
const LEAST_PRESSED_COST = 0.4;

/** Replaces the chosen models in place, so that a large library is never held twice. */
async function recalibrate(
  models: Model[], isChosen: (model: Model) => boolean, engine: EngineName, threads: number, before: Duplex[] = [],
): Promise<void> {
  const chosen = models.flatMap((model, index) => (isChosen(model) ? [index] : []));
  if (chosen.length === 0) return;
  const { ensureCalibrated } = await import('../../transforms/models/ensure-calibrated.js');
  let done = 0;
  const replace = new Writable({
    objectMode: true,
    write(model: Model, _encoding, next) {
      models[chosen[done++]] = model;
      showStatus(done < chosen.length ? `calibrating: ${done} of ${chosen.length} models` : '');
      next();
    },
  });
  await pipeline([
    Readable.from(chosen).map((index: number) => models[index]),
    ...before,
    ensureCalibrated({ engine, threads, onWarning: warn }),
    replace,
  ] as Duplex[]);
}

async function gather(
  files: string[], engine: EngineName, loading: Loading, prepare: (lot: Model[]) => Promise<void>,
): Promise<readonly Model[]> {
  const { only, cutoffTable, threads } = loading;
  const selection = only === undefined ? undefined : await (await import('./only.js')).selectionIn(only);
  const [sources, reading] = [modelSources(files), { engine, onWarning: warn }];
  const store = new ProfileStore(loading.memoryBudget);
  // The other engine often replaces its models, by another mode or a calibration.
  const keepsAll = !selection && engine === 'hmmer3';
  const options = { ...reading, threads, onProgress: loadingListener(), store: keepsAll ? store : undefined };
  const profiles = readProfiles(sources, options);
  return gatherLibrary(asLibrary(profiles, sources, reading, { selection, cutoffTable }), store, (lot) => {
    if (loading.isEngineChosenByModels) refuseOtherEngine(lot, engine);
    return prepare(lot);
  });
}

async function prepareForHmmer2(models: Model[], flags: ScoringFlags, threads: number): Promise<void> {
  const isFromHmmer3 = models.some(({ origin }) => origin === 'hmmer3');
  const cutoffFlag = flags.last('--cut_ga', '--cut_tc', '--cut_nc');
  const mode = flags.get('--mode');
  if (isFromHmmer3 && !flags.has('--engine')) {
    note('NOTE: these are HMMER 3 models, so add --engine hmmer3, or use "hmmstream annotate", to get its results');
  } else if (isFromHmmer3) {
    note('NOTE: HMMER 3 models are searched with Plan 7 Viterbi scores, which differ from HMMER 3\'s; '
      + '--engine hmmer3 gives its own');
  }
  if (cutoffFlag && (isFromHmmer3 || mode)) {
    const [setFor, remedy] = isFromHmmer3
      ? ['HMMER 3\'s scores', 'with --engine hmmer3 they hold']
      : ['the scores of the models\' saved mode', 'E-values are safer'];
    warn(`the cutoffs of ${cutoffFlag} were set for ${setFor}, and may not suit these; ${remedy}`);
  }
  const isChosen = ({ calibration, origin }: Model): boolean =>
    mode !== undefined || (!calibration && (origin === 'hmmer3' || flags.has('--calibrate')));
  const modeStage = mode ? [(await import('../../transforms/models/set-mode.js')).setMode(mode)] : [];
  await recalibrate(models, isChosen, 'hmmer2', threads, modeStage);
}

/** A model of HMMER 2 is converted and calibrated, as HMMER 3 does. */
export async function loadHmmer3Models(operands: readonly string[], loading: Loading): Promise<readonly Model[]> {
  const { threads, variable, only, mayBeLazy } = loading;
  const files = await libraryFiles(operands, { engine: 'hmmer3', variable });
  const isPressed = files.length === 1 && files[0].endsWith('.h3m');
  const isLazy = isPressed && mayBeLazy && only === undefined;
  const lazy = isLazy && await withThreads({ threads }, async (own) => {
    // They start while this thread finds the models.
    own.expect(LEAST_PRESSED_COST * (sizeOf(files[0]) ?? 0));
    return pressedLibrary(files[0], loading.memoryBudget);
  });
  const prepare = (lot: Model[]): Promise<void> =>
    recalibrate(lot, ({ hmmer3 }) => !hmmer3?.statistics, 'hmmer3', threads);
  return lazy || gather(files, 'hmmer3', loading, prepare);
}

export async function loadSearchModels(
  operands: readonly string[], flags: ScoringFlags, engine: EngineName,
  choices: Pick<Loading, 'mayBeLazy' | 'cutoffTable' | 'isEngineChosenByModels'>,
): Promise<readonly Model[]> {
  const threads = threadCount(flags.get('--cpu'));
  const loading: Loading = {
    threads, variable: 'HMMERDB', only: flags.get('--only'), memoryBudget: flags.get('--memory'), ...choices,
  };
  if (engine === 'hmmer3') return loadHmmer3Models(operands, loading);
  return gather(await libraryFiles(operands, loading), engine, loading, (lot) => prepareForHmmer2(lot, flags, threads));
}
