// The stage that changes how models align.
import { checkChoice } from '../../lib/base/options.js';
import { type Mode, MODES, withMode } from '../../lib/hmmer2/model/modes.js';
import type { Model } from '../../lib/model/model.js';
import { createStage, type Stage } from '../core/stage.js';

/** Sets each model's alignment mode. That changes its scores, so it leaves uncalibrated. */
export function setMode(mode: Mode): Stage<Model, Model> {
  checkChoice('mode', String(mode), MODES);
  return createStage<Model, Model>({ transform: (model) => [withMode(model, mode)] });
}
