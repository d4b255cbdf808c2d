// The HMMER 3 engine on long DNA, as nhmmer and nhmmscan search it (Wheeler and Eddy 2013): each domain is a hit.
import type { Hmmer3Model } from '../../model/model.js';
import type { Engine } from '../../results/engine.js';
import { HMMER3 } from '../engine.js';
import type { Hmmer3Settings } from '../settings.js';
import { createPipeline } from './pipeline.js';
import { configure } from './settings.js';
import { LongTargetThresholder, ranking } from './thresholder.js';

export const LONG_TARGETS: Engine<Hmmer3Settings, Hmmer3Model> = {
  ...HMMER3,
  configure,
  createPipeline,
  // The correction changes the alignments, so the pipeline has made it.
  correctComposition: (_search, comparison) => comparison,
  createThresholder: (search, modelIndex) => new LongTargetThresholder(search, modelIndex),
  needsHitCount: () => false,
  ranking,
};
