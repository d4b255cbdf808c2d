// Models to calibrated models: scores random sequences against each, and fits the distribution of those scores.
import { checkScorable } from '../../lib/hmmer2/model/profile.js';
import { type Fit, fitGumbel } from '../../lib/hmmer2/statistics/gumbel-fit.js';
import { RandomSequences, type SampleOptions } from '../../lib/hmmer2/statistics/random-sequences.js';
import { toBits } from '../../lib/model/arithmetic.js';
import type { Model } from '../../lib/model/model.js';
import type { Residues } from '../../lib/sequences/batch.js';
import { copyOfResidues } from '../../lib/sequences/slices.js';
import { countScore, sortedBins } from '../../lib/statistics/histogram.js';
import { createConcurrentStage, type Job } from '../core/concurrent-stage.js';
import type { Stage } from '../core/stage.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';

export interface CalibrateModelsOptions extends SampleOptions, ThreadOptions {
  /**
   * Score every model on the same sequences, so that its result does not depend on the models before it.
   * By default it does, as in HMMER 2.
   */
  independent?: boolean;
  /**
   * Which models to calibrate; `index` counts from 0. The others pass unchanged, and
   * the chosen ones get the results that they would get if all were calibrated.
   */
  only?: (index: number, model: Model) => boolean;
  /** The text of a COM line to add to each calibrated model. */
  command?: string;
  /** Told of each fit, in order, just before its model leaves. */
  onFit?: (fit: Fit) => void;
}

/** Calibrates each model, so that its E-values are estimates and not only upper bounds. */
export function calibrateModels(options: CalibrateModelsOptions = {}): Stage<Model, Model> {
  const { independent, only, command, onFit } = options;
  const samples = new RandomSequences(options);
  const threads = new Threads(options);
  let index = 0;

  /** Viterbi scores for a histogram; −Infinity where no path exists. */
  async function scoresOf(model: Model, batch: Residues): Promise<Float64Array> {
    checkScorable(model);
    return threads.call('binnedScores', model.length * batch.residues.length, model, copyOfResidues(batch));
  }

  function* calibrate(model: Model): Generator<Job<Model>> {
    const histogram = new Map<number, number>();
    let maximum = -Infinity;
    const tally = (scores: Float64Array): [] => {
      for (const score of scores) {
        const bits = toBits(score);
        countScore(histogram, bits);
        maximum = Math.max(maximum, bits);
      }
      return [];
    };
    // Results leave in order, so this runs only after every job before it has been tallied.
    function* conclude(): Generator<Model> {
      const { calibration, fitted } = fitGumbel(histogram, model.name);
      onFit?.({ name: model.name, calibration, maximum, histogram: new Map(sortedBins(histogram)), fitted });
      yield { ...model, calibration, commands: command ? [...model.commands, command] : model.commands };
    }
    for (const batch of samples.next(model.alphabet)) yield scoresOf(model, batch).then(tally);
    yield Promise.resolve(conclude());
  }

  return createConcurrentStage<Model, Model>({
    limit: threads.capacity,
    * start(model) {
      if (independent) samples.restart();
      if (only?.(index++, model) ?? true) return yield* calibrate(model);
      if (!independent) samples.skip(model.alphabet);
      yield Promise.resolve([model]);
    },
    close: () => threads.close(),
  });
}
