// Loads the models of a search, and gives them the mode and the calibration that the engine and the flags ask for.
import { type Duplex, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineName } from '../../lib/results/records.js';
import { type LibraryOptions, loadLibrary } from '../shell/libraries.js';
import { note, showStatus, warn } from '../shell/messages.js';
import { threadCount } from '../shell/threads.js';
import type { ScoringFlags } from './flags.js';

/** Replaces the chosen models in place, so that a large library is never held twice. */
async function recalibrate(
  models: Model[], isChosen: (model: Model) => boolean, engine: EngineName, threads: number, before: Duplex[] = [],
): Promise<Model[]> {
  const chosen = models.flatMap((model, index) => (isChosen(model) ? [index] : []));
  if (chosen.length === 0) return models;
  const { ensureCalibrated } = await import('../../transforms/ensure-calibrated.js');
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
  return models;
}

async function loadHmmer2Models(operands: readonly string[], flags: ScoringFlags): Promise<Model[]> {
  const models = await loadLibrary(operands, { variable: 'HMMERDB' });
  const isFromHmmer3 = models.some(({ origin }) => origin === 'hmmer3');
  const cutoffFlag = flags.last('--cut_ga', '--cut_tc', '--cut_nc');
  const mode = flags.get('--mode');
  if (isFromHmmer3) {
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
  const modeStage = mode ? [(await import('../../transforms/set-mode.js')).setMode(mode)] : [];
  return recalibrate(models, isChosen, 'hmmer2', threadCount(flags.get('--cpu')), modeStage);
}

/** A model of HMMER 2 is converted and calibrated, as HMMER 3 does. */
export async function loadHmmer3Models(
  operands: readonly string[], threads: number, variable?: LibraryOptions['variable'],
): Promise<Model[]> {
  const models = await loadLibrary(operands, { engine: 'hmmer3', variable });
  return recalibrate(models, (model) => !asHmmer3(model).hmmer3.statistics, 'hmmer3', threads);
}

export function loadSearchModels(
  operands: readonly string[], flags: ScoringFlags, engine: EngineName,
): Promise<Model[]> {
  if (engine === 'hmmer2') return loadHmmer2Models(operands, flags);
  return loadHmmer3Models(operands, threadCount(flags.get('--cpu')), 'HMMERDB');
}
