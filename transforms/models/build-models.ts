// Alignments to models.
import type { Alignment } from '../../lib/alignment/alignment.js';
import { checkChoice, checkRefusals } from '../../lib/base/options.js';
import { ModelBuilder } from '../../lib/hmmer2/building/builder.js';
import { type BuildOptions, OWN_OPTIONS as HMMER2_OPTIONS } from '../../lib/hmmer2/building/options.js';
import { OWN_OPTIONS as HMMER3_OPTIONS } from '../../lib/hmmer3/building/options.js';
import type { Model } from '../../lib/model/model.js';
import { fromHmmer3 } from '../../lib/model/plan7-view.js';
import { type AlignmentBuild, type Hmmer3BuildOptions, hmmer3Builds } from './hmmer3-builds.js';
import { composite } from '../core/composite.js';
import { drive } from '../core/drive.js';
import { mapInTurn } from '../core/map-in-turn.js';
import { createStage, type Stage } from '../core/stage.js';

export interface BuildHmmer3ModelsOptions extends Hmmer3BuildOptions {
  engine: 'hmmer3';
}

function refuseOptions(options: object, names: readonly string[], owner: string): void {
  checkRefusals(Object.entries(options).map(([name, value]) =>
    [value !== undefined && names.includes(name), `${name} is an option of the ${owner} engine`]));
}

function hmmer2Models(options: BuildOptions): Stage<Alignment, Model> {
  refuseOptions(options, HMMER3_OPTIONS, 'hmmer3');
  const builder = new ModelBuilder(options);
  return mapInTurn(async (alignment, signal) => (await drive(builder.build(alignment), signal)).model);
}

function hmmer3Models(options: Hmmer3BuildOptions): Stage<Alignment, Model> {
  refuseOptions(options, HMMER2_OPTIONS, 'hmmer2');
  const models = createStage<AlignmentBuild, Model>({ queue: 1, transform: ({ model }) => [fromHmmer3(model)] });
  return composite(hmmer3Builds(options), models);
}

/**
 * Builds a model from each alignment. The first fixes the alphabet for the rest. The hmmer2 engine's models are not
 * calibrated. The hmmer3 engine's are, and it builds on worker threads.
 */
export function buildModels(options: BuildOptions | BuildHmmer3ModelsOptions = {}): Stage<Alignment, Model> {
  checkChoice('engine', options.engine, ['hmmer2', 'hmmer3']);
  return options.engine === 'hmmer3' ? hmmer3Models(options) : hmmer2Models(options);
}
