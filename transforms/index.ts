// The public interface. Everything listed here is a promise to keep: add to it sparingly.
export { type ErrorKind, HmmstreamError } from '../lib/errors.js';
export type { Model } from '../lib/model/model.js';
export { type Sequence, type SequenceBatch, unpackBatch } from '../lib/sequences/batch.js';
export type { Stage } from './core/stage.js';
export type { BuildOptions } from '../lib/building/options.js';
export type { Alignment, AlignmentFormat, AlignmentRow } from '../lib/formats/alignment/alignment.js';
export { type AlignOptions, alignSequences } from './align-sequences.js';
export { buildModels } from './build-models.js';
export { calibrateModels, type CalibrateOptions } from './calibrate-models.js';
export { emitAlignments } from './emit-alignments.js';
export { emitSequences, type EmitSequencesOptions } from './emit-sequences.js';
export { formatAlignments } from './format-alignments.js';
export { readAlignments, type ReadAlignmentsOptions } from './read-alignments.js';
export { formatModels, type FormatModelsOptions } from './format-models.js';
export { loadModels, readModels, type ReadModelsOptions } from './read-models.js';
export { readSequences, type ReadSequencesOptions } from './read-sequences.js';
export type {
  AlignedHit, Comparison, Domain, Hit, HitRecord, ScoreRecord, SearchEnd, SearchStart, Summary, Thresholds,
} from '../lib/results/records.js';
export { annotateEValues } from './annotate-evalues.js';
export { bothStrands } from './both-strands.js';
export { correctNull2 } from './correct-null2.js';
export { formatNdjson } from './format-ndjson.js';
export { formatStockholm } from './format-stockholm.js';
export { formatText, type TextOptions } from './format-text.js';
export { formatTsv, type TsvOptions } from './format-tsv.js';
export { rank } from './rank.js';
export { removeOverlaps } from './remove-overlaps.js';
export { score, type ScoreOptions } from './score.js';
export { search, type SearchOptions } from './search.js';
export { setMode } from './set-mode.js';
export { translate, type TranslateOptions } from './translate.js';
export { createWorkerPool, type WorkerPool } from './workers/pool.js';
export { ensureCalibrated, type EnsureCalibratedOptions } from './ensure-calibrated.js';
export { chain } from './chain.js';
export { hits, type HitsOptions, type SequenceSource } from './hits.js';
export { formatHtml, type HtmlOptions } from './format-html.js';
