// The HMMER 3 engine: local Forward scores behind a filter pipeline, and domains by posterior decoding.
import { asHmmer3 } from '../model/hmmer3-view.js';
import type { Hmmer3Model } from '../model/model.js';
import { fromHmmer3 } from '../model/plan7-view.js';
import type { Engine } from '../results/engine.js';
import type { RawScore } from '../results/records.js';
import { alignmentRows } from './results/alignment-rows.js';
import { ranking } from './results/order.js';
import { Hmmer3Thresholder } from './results/thresholder.js';
import { createPipeline } from './scoring/pipeline.js';
import { finalScores } from './scoring/final-scores.js';
import { configure, type Hmmer3Settings } from './settings.js';

export const HMMER3: Engine<Hmmer3Settings, Hmmer3Model> = {
  name: 'hmmer3',
  configure,
  countsEmptySequences: () => true,
  toPlain: asHmmer3,
  fromPlain: fromHmmer3,
  createPipeline,
  correctComposition: (_search, comparison) => ({
    ...comparison,
    ...finalScores(comparison.domains, comparison.raw as RawScore[], comparison.sequence.length, true),
  }),
  createThresholder: (search, modelIndex) => new Hmmer3Thresholder(search, modelIndex),
  needsHitCount: ({ thresholds }) => !thresholds.domainDatabaseSize,
  ranking,
  alignmentRows,
};
