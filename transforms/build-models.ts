// Alignments to models.
import type { Alignment } from '../lib/alignment/alignment.js';
import { ModelBuilder } from '../lib/hmmer2/building/builder.js';
import type { BuildOptions } from '../lib/hmmer2/building/options.js';
import type { Model } from '../lib/model/model.js';
import { drive } from './core/drive.js';
import { mapInTurn } from './core/map-in-turn.js';
import type { Stage } from './core/stage.js';

/** Builds a model from each alignment. The first fixes the alphabet for the rest. The models are not calibrated. */
export function buildModels(options: BuildOptions = {}): Stage<Alignment, Model> {
  const builder = new ModelBuilder(options);
  return mapInTurn(async (alignment, signal) => (await drive(builder.build(alignment), signal)).model);
}
