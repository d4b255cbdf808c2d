// The stage that changes how models align.
import { HmmstreamError } from '../lib/errors.js';
import type { Model } from '../lib/model/model.js';
import { type Mode, MODES, withMode } from '../lib/model/modes.js';
import { createStage, type Stage } from './core/stage.js';

/** Sets each model's alignment mode. That changes its scores, so it leaves uncalibrated. */
export function setMode(mode: Mode): Stage<Model, Model> {
  if (!MODES.includes(mode)) throw new HmmstreamError('usage', `mode must be one of ${MODES.join(', ')}, not ${mode}`);
  return createStage<Model, Model>({ transform: (model) => [withMode(model, mode)] });
}
