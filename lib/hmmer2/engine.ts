// The HMMER 2 engine: Plan 7 Viterbi scores, with whole-domain alignment.
import { asHmmer2, type Model } from '../model/model.js';
import type { Engine } from '../results/engine.js';
import { alignmentRows } from './report/alignment-rows.js';
import { RANKINGS } from './results/order.js';
import { Hmmer2Thresholder } from './results/thresholder.js';
import { createPipeline } from './scoring/pipeline.js';
import { correctComposition } from './scoring/null2.js';
import { configure, type Hmmer2Settings } from './settings.js';

export const HMMER2: Engine<Hmmer2Settings, Model> = {
  name: 'hmmer2',
  configure,
  countsEmptySequences: (groupBy) => groupBy === 'sequence',
  toPlain: asHmmer2,
  createPipeline,
  correctComposition: ({ models, forward }, comparison) =>
    correctComposition(models[comparison.modelIndex], comparison, forward),
  createThresholder: (search, modelIndex) => new Hmmer2Thresholder(search, modelIndex),
  needsHitCount: () => false,
  ranking: ({ groupBy }) => RANKINGS[groupBy],
  alignmentRows,
};
