// Alignments to models.
import { ModelBuilder } from '../lib/building/builder.js';
import type { BuildOptions } from '../lib/building/options.js';
import type { Alignment } from '../lib/formats/alignment/alignment.js';
import type { Model } from '../lib/model/model.js';
import { drive } from './core/drive.js';
import { mapInTurn } from './core/map-in-turn.js';
import type { Stage } from './core/stage.js';

/** Builds a model from each alignment. The first fixes the alphabet for the rest. The models are not calibrated. */
export function buildModels(options: BuildOptions = {}): Stage<Alignment, Model> {
  const builder = new ModelBuilder(options);
  return mapInTurn(async (alignment, signal) => (await drive(builder.build(alignment), signal)).model);
}
