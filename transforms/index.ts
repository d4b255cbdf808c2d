// The public interface. Everything listed here is a promise to keep: add to it sparingly.
// A function's options are exported under its own name, as ScoreOptions for score.

// Whole searches.
export { hits, type HitsOptions, type HitsSource } from './hits.js';
export { mergeParts, type MergePartsOptions } from './merge-parts.js';
export { search, type SearchOptions } from './search.js';
export { searchIteratively, type SearchIterativelyOptions } from './search-iteratively.js';
export type { Round } from './iterating/round.js';
export { searchShard, type SearchShardOptions } from './search-shard.js';

// The stages of a search, in their order.
export { readSequences, type ReadSequencesOptions } from './read-sequences.js';
export { bothStrands } from './both-strands.js';
export { translate, type TranslateOptions } from './translate.js';
export { type Progress, score, type ScoreOptions } from './score.js';
export { correctNull2 } from './correct-null2.js';
export { annotateEValues } from './annotate-evalues.js';
export { requireCoverage } from './require-coverage.js';
export { resolveClans, type ResolveClansOptions } from './resolve-clans.js';
export { removeOverlaps } from './remove-overlaps.js';
export { alignWholeDomains, type AlignWholeDomainsOptions } from './align-whole-domains.js';
export { rank } from './rank.js';
export type { MemoryOptions } from './storage/spool.js';

// Reports.
export { formatGff3 } from './format-gff3.js';
export { formatHtml, type FormatHtmlOptions } from './format-html.js';
export { formatNdjson } from './format-ndjson.js';
export { formatA3m, formatStockholm } from './format-stockholm.js';
export { formatDomtblout, type FormatTableOptions, formatTblout } from './format-tables.js';
export { formatText, type FormatTextOptions } from './format-text.js';
export { formatTsv, type FormatTsvOptions } from './format-tsv.js';

// Models.
export { type BuildHmmer3ModelsOptions, buildModels } from './build-models.js';
export type { BuildOptions as BuildModelsOptions } from '../lib/hmmer2/building/options.js';
export { calibrateModels, type CalibrateModelsOptions } from './calibrate-models.js';
export type { Fit } from '../lib/hmmer2/statistics/gumbel-fit.js';
export { emitSequences, type EmitSequencesOptions } from './emit-sequences.js';
export { ensureCalibrated, type EnsureCalibratedOptions } from './ensure-calibrated.js';
export { formatModels, type FormatModelsOptions } from './format-models.js';
export { queryModels, type QueryModelsOptions } from './query-models.js';
export { loadModels, readModels, type ReadModelsOptions } from './read-models.js';
export { shelveModels, type ShelveModelsOptions } from './shelve-models.js';
export { setMode } from './set-mode.js';
export type { Mode } from '../lib/hmmer2/model/modes.js';

// Curated tables.
export { loadClans, loadCutoffs, type LoadTableOptions } from './load-tables.js';
export type { ClanTable, CutoffTable } from '../lib/model/model-table.js';

// Alignments.
export { alignSequences, type AlignSequencesOptions } from './align-sequences.js';
export { emitAlignments } from './emit-alignments.js';
export type { EmitOptions as EmitAlignmentsOptions } from '../lib/hmmer2/model/emit.js';
export { formatAlignments } from './format-alignments.js';
export type { AlignmentTextOptions as FormatAlignmentsOptions } from './storage/alignment-printer.js';
export { readAlignments, type ReadAlignmentsOptions } from './read-alignments.js';

// Records.
export type { Alignment, AlignmentRow } from '../lib/alignment/alignment.js';
export type { Model } from '../lib/model/model.js';
export type {
  AlignedHit, Comparison, Domain, EngineName, Hit, HitRecord, ScoreRecord, SearchEnd, SearchStart, SequenceDone,
  Summary, Thresholds,
} from '../lib/results/records.js';
export { type Sequence, type SequenceBatch, unpackBatch } from '../lib/sequences/batch.js';

// What stages share.
export { chain } from './chain.js';
export type { Stage } from './core/stage.js';
export { type ErrorKind, HmmstreamError } from '../lib/base/errors.js';
export { createWorkerPool, type WorkerPool } from './workers/pool.js';
