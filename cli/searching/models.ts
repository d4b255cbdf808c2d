// Loads the models of a search, and gives them the mode and the calibration that the flags ask for.
import { type Duplex, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Model } from '../../lib/model/model.js';
import { note, showStatus, warn } from '../shell/messages.js';
import { loadModelFile } from '../shell/sources.js';
import { threadCount } from '../shell/threads.js';
import type { ScoringFlags } from './flags.js';

/** Replaces the chosen models in place, so that a large library is never held twice. */
async function recalibrate(models: Model[], chosen: number[], flags: ScoringFlags): Promise<void> {
  const { ensureCalibrated } = await import('../../transforms/ensure-calibrated.js');
  const { setMode } = await import('../../transforms/set-mode.js');
  const mode = flags.get('--mode');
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
    ...(mode ? [setMode(mode)] : []),
    ensureCalibrated({ threads: threadCount(flags.get('--cpu')), onWarning: warn }),
    replace,
  ] as Duplex[]);
}

export async function loadSearchModels(operand: string, flags: ScoringFlags): Promise<Model[]> {
  const models = await loadModelFile(operand);
  const isFromHmmer3 = models.some(({ origin }) => origin === 'hmmer3');
  const cutoffFlag = flags.last('--cut_ga', '--cut_tc', '--cut_nc');
  if (isFromHmmer3) note('NOTE: HMMER 3 models are searched with Plan 7 Viterbi scores, which differ from HMMER 3\'s');
  if (cutoffFlag && (isFromHmmer3 || flags.has('--mode'))) {
    const setFor = isFromHmmer3 ? 'HMMER 3\'s scores' : 'the scores of the models\' saved mode';
    warn(`the cutoffs of ${cutoffFlag} were set for ${setFor}, and may not suit these; E-values are safer`);
  }
  const chosen = models.flatMap(({ calibration, origin }, index) =>
    (flags.has('--mode') || (!calibration && (origin === 'hmmer3' || flags.has('--calibrate'))) ? [index] : []));
  if (chosen.length > 0) await recalibrate(models, chosen, flags);
  return models;
}
