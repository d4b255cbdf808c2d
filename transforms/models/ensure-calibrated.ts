// The stage that calibrates models at search time.
import type { WarningListener } from '../../lib/base/errors.js';
import { checkChoice } from '../../lib/base/options.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineName } from '../../lib/results/records.js';
import { calibrateForHmmer3 } from './calibrate-for-hmmer3.js';
import { calibrateModels } from './calibrate-models.js';
import { composite } from '../core/composite.js';
import { createStage, type Stage } from '../core/stage.js';
import { CalibrationCache, defaultCacheFolder } from './calibration-cache.js';
import type { ThreadOptions } from '../threads/threads.js';

export interface EnsureCalibratedOptions extends ThreadOptions {
  /** Whose statistics the models need. The default is hmmer2. */
  engine?: EngineName;
  /** Where hmmer2's results are kept; `false` keeps none. By default HMMSTREAM_CACHE, or the user's cache. */
  cacheFolder?: string | false;
  onWarning?: WarningListener;
}

/** E-values depend on these, so they stay as they are. */
const RECIPE = { seed: 42, count: 5000, meanLength: 325, lengthDeviation: 200, independent: true };

/** Calibrates the models that are not calibrated. A model gets the same result in every run and every library. */
export function ensureCalibrated(options: EnsureCalibratedOptions = {}): Stage<Model, Model> {
  checkChoice('engine', options.engine, ['hmmer2', 'hmmer3']);
  if (options.engine === 'hmmer3') return calibrateForHmmer3(options, (model) => !model.hmmer3?.statistics);
  const { cacheFolder = defaultCacheFolder(), threads, pool, onWarning } = options;
  const cache = cacheFolder ? new CalibrationCache(cacheFolder, JSON.stringify(RECIPE), onWarning) : undefined;
  /** For each model between the two ends, whether it is being calibrated. */
  const isNew: boolean[] = [];
  const lookUp = createStage<Model, Model>({
    transform(model) {
      const calibration = model.calibration ?? cache?.get(model);
      isNew.push(!calibration);
      return [calibration ? { ...model, calibration } : model];
    },
  });
  const keep = createStage<Model, Model>({
    transform(model) {
      if (isNew.shift()) cache?.set(model);
      return [model];
    },
  });
  const calibrate = calibrateModels({ ...RECIPE, threads, pool, only: (_, { calibration }) => !calibration });
  return composite(lookUp, calibrate, keep);
}
