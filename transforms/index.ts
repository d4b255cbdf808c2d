// The public interface. Everything listed here is a promise to keep: add to it sparingly.
// A function's options are exported under its own name, as ScoreOptions for score.

// Whole searches.
export { hits, type HitsOptions, type HitsSource } from './search/hits.js';
export { mergeParts, type MergePartsOptions } from './search/sharding/merge-parts.js';
export { search, type SearchOptions } from './search/search.js';
export { searchIteratively, type SearchIterativelyOptions } from './search/iterating/search-iteratively.js';
export type { Round } from './search/iterating/round.js';
export { searchShard, type SearchShardOptions } from './search/sharding/search-shard.js';

// The stages of a search, in their order.
export { readSequences, type ReadSequencesOptions } from './sequences/read-sequences.js';
export {
  findSamples, type FindSamplesOptions, readSamples, type ReadSamplesOptions, type Sample,
} from './sequences/samples.js';
export { bothStrands } from './sequences/both-strands.js';
export { translate, type TranslateOptions } from './sequences/translate.js';
export { type Progress, score, type ScoreOptions } from './search/score.js';
export { correctNull2 } from './search/correct-null2.js';
export { annotateEValues } from './search/annotate-evalues.js';
export { requireCoverage } from './search/require-coverage.js';
export { resolveClans, type ResolveClansOptions } from './search/resolve-clans.js';
export { removeOverlaps } from './search/remove-overlaps.js';
export { alignWholeDomains, type AlignWholeDomainsOptions } from './search/align-whole-domains.js';
export { rank } from './search/rank.js';
export { bestPer } from './search/best-per.js';
export { describeHits } from './search/describe-hits.js';
export type { MemoryOptions } from './io/spool.js';

// Reports.
export { formatAfa, formatFasta, type FormatFastaOptions } from './reports/format-fasta.js';
export { formatGff3 } from './reports/format-gff3.js';
export { formatHtml, type FormatHtmlOptions } from './reports/format-html.js';
export {
  formatCounts, formatPartitions, formatSupermatrix, type FormatSupermatrixOptions,
} from './reports/format-matrices.js';
export { formatNdjson } from './reports/format-ndjson.js';
export { formatA3m, formatStockholm } from './reports/format-stockholm.js';
export { formatDfamtblout, formatDomtblout, type FormatTableOptions, formatTblout } from './reports/format-tables.js';
export { formatText, type FormatTextOptions } from './reports/format-text.js';
export { formatTsv, type FormatTsvOptions } from './reports/format-tsv.js';

// Models.
export { type BuildHmmer3ModelsOptions, buildModels } from './models/build-models.js';
export type { BuildOptions as BuildModelsOptions } from '../lib/hmmer2/building/options.js';
export { calibrateModels, type CalibrateModelsOptions } from './models/calibrate-models.js';
export type { Fit } from '../lib/hmmer2/statistics/gumbel-fit.js';
export { emitSequences, type EmitSequencesOptions } from './sequences/emit-sequences.js';
export { ensureCalibrated, type EnsureCalibratedOptions } from './models/ensure-calibrated.js';
export { formatModels, type FormatModelsOptions } from './models/format-models.js';
export { queryModels, type QueryModelsOptions } from './models/query-models.js';
export { loadModels, type LoadModelsOptions } from './models/load-models.js';
export { readModels, type ReadModelsOptions } from './models/read-models.js';
export { shelveModels, type ShelveModelsOptions } from './models/shelve-models.js';
export { setMode } from './models/set-mode.js';
export type { Mode } from '../lib/hmmer2/model/modes.js';

// Curated tables.
export { loadClans, loadCutoffs, type LoadTableOptions } from './models/load-tables.js';
export type { ClanTable, CutoffRow, CutoffTable } from '../lib/model/model-table.js';

// Alignments.
export { alignSequences, type AlignSequencesOptions } from './alignments/align-sequences.js';
export { emitAlignments } from './alignments/emit-alignments.js';
export type { EmitOptions as EmitAlignmentsOptions } from '../lib/hmmer2/model/emit.js';
export { formatAlignments } from './alignments/format-alignments.js';
export type { AlignmentTextOptions as FormatAlignmentsOptions } from './alignments/alignment-printer.js';
export { readAlignments, type ReadAlignmentsOptions } from './alignments/read-alignments.js';

// Records.
export type { Alignment, AlignmentRow } from '../lib/alignment/alignment.js';
export type { Model } from '../lib/model/model.js';
export type {
  AlignedHit, Comparison, Domain, EngineName, Hit, HitRecord, LongTargetOptions, ScoreRecord, SearchEnd,
  SearchStart, SequenceDone, Summary, Thresholds,
} from '../lib/results/records.js';
export { type Sequence, type SequenceBatch, unpackBatch } from '../lib/sequences/batch.js';

// What stages share.
export { chain } from './core/chain.js';
export type { Stage } from './core/stage.js';
export { type ErrorKind, HmmstreamError } from '../lib/base/errors.js';
export { createWorkerPool, type WorkerPool } from './threads/pool.js';
