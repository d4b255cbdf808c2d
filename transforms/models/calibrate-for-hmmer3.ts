// Gives models HMMER 3's statistics, as that does when it reads a HMMER 2 file. It is too quick to need a cache.
import { calibrationCells } from '../../lib/hmmer3/building/calibration.js';
import { asHmmer3 } from '../../lib/model/hmmer3-view.js';
import type { Model } from '../../lib/model/model.js';
import { fromHmmer3 } from '../../lib/model/plan7-view.js';
import { createConcurrentStage } from '../core/concurrent-stage.js';
import type { Stage } from '../core/stage.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';

/** The models that `isChosen` leaves out pass unchanged. */
export function calibrateForHmmer3(options: ThreadOptions, isChosen: (model: Model) => boolean): Stage<Model, Model> {
  const threads = new Threads(options);
  async function calibrate(model: Model): Promise<Model> {
    const view = asHmmer3(model);
    const statistics = await threads.call('calibrateParameters', calibrationCells(model.length), view.hmmer3);
    const hmmer3 = { ...view.hmmer3, statistics };
    return model.hmmer3 && !model.calibration ? fromHmmer3({ ...view, hmmer3 }) : { ...model, hmmer3 };
  }
  return createConcurrentStage<Model, Model>({
    limit: threads.capacity,
    start: (model) => [isChosen(model) ? calibrate(model).then((result) => [result]) : Promise.resolve([model])],
    close: () => threads.close(),
  });
}
