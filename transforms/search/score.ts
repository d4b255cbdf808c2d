// The stage that compares models with sequences, on worker threads.
import type { WarningListener } from '../../lib/base/errors.js';
import { checkChoice, checkRefusals } from '../../lib/base/options.js';
import { engineOf } from '../../lib/engines/index.js';
import type { Account } from '../../lib/formats/sequences/ledger.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineOptions, TopHits, ProfileBlock } from '../../lib/results/engine.js';
import { addFilterRow, noFilterCounts } from '../../lib/results/filter-counts.js';
import type { EngineName, FilterCounts, ScoreRecord, SearchEnd, SequenceInfo } from '../../lib/results/records.js';
import { describeSequence, type SequenceBatch, sequenceIndexes } from '../../lib/sequences/batch.js';
import { CompositionSample } from '../../lib/sequences/composition.js';
import { addCounts, sortedBins } from '../../lib/statistics/histogram.js';
import { createBatchStage, type SequenceInput } from '../core/batch-stage.js';
import { onDelivery, type Step } from '../core/concurrent-stage.js';
import type { Stage } from '../core/stage.js';
import { type PieceRecord, readPiece } from '../sequences/pieces.js';
import { storedLibraries } from '../models/stored-libraries.js';
import { Dispatcher, type Slice } from '../threads/dispatch.js';
import { Scorer, type ThreadOptions } from '../threads/scorer.js';
import type { SearchedPiece } from '../threads/search-piece.js';

export interface Progress {
  sequences: number;
  residues: number;
  /** Comparisons that have been aligned: the hits so far, and some that will miss the final thresholds. */
  candidates: number;
  /** For a library in groups, each of which counts the sequences anew: how much is done, from 0 to 1. */
  share?: number;
}

export interface ScoreOptions extends ThreadOptions, EngineOptions {
  /** Whose results to give: HMMER 2's (the default) or HMMER 3's. */
  engine?: EngineName;
  onProgress?: (progress: Progress) => void;
  onWarning?: WarningListener;
}

/** A sequence's comparison takes about this many times the memory of its residues. */
const RESULT_WEIGHT = 8;

const WRONG_ALPHABET = {
  nucleic: 'the sequences look like DNA, and the model is for proteins; --translate searches their reading frames',
  amino: 'the sequences look like proteins, and the model is for DNA or RNA',
};

function sequenceFilters(results: Awaited<Slice['findings']>, position: number): FilterCounts {
  const total = noFilterCounts();
  for (const [, { filterCounts }] of results) if (filterCounts) addFilterRow(total, filterCounts, position);
  return total;
}

/**
 * Headers live long enough to reach V8's old generation, where up to 64 MB of dead ones would pile up.
 * Moving their bytes to a new object frees them at the next minor collection.
 */
function freeHeaders({ headers }: SequenceBatch): void {
  if (Array.isArray(headers)) return;
  const { buffer, byteLength } = headers.bytes;
  const isOwn = buffer instanceof ArrayBuffer && buffer.byteLength === byteLength;
  if (isOwn) structuredClone(buffer, { transfer: [buffer] });
}

/**
 * Gives a start record; then, in input order, a comparison for each model and sequence that could meet the
 * thresholds; then an end record with the totals. It takes over the buffers of the batches that it is given.
 */
export function score(models: readonly Model[], options: ScoreOptions = {}): Stage<SequenceInput, ScoreRecord> {
  const stored = storedLibraries.get(models);
  if (stored) return stored(options);
  const engine = engineOf(options);
  checkRefusals([
    [models.length === 0, 'there is no model to search with'],
    [models.some(({ alphabet }) => alphabet !== models[0].alphabet), 'protein and nucleic models cannot be mixed'],
  ]);
  checkChoice('groupBy', options.groupBy, ['model', 'sequence']);
  const settings = engine.configure(models, options);
  const { groupBy, filters } = settings.search;
  const scorer = new Scorer(options);
  const dispatcher = new Dispatcher(scorer, models, settings);
  const sample = new CompositionSample((alphabet) => {
    if (alphabet !== models[0].alphabet) options.onWarning?.(WRONG_ALPHABET[alphabet]);
  });
  const misses = options.histogram ? models.map(() => new Map<number, number>()) : undefined;
  const modelFilters = filters && groupBy === 'model' ? models.map(noFilterCounts) : undefined;
  const passed: SearchEnd['passed'] = { prefilter: 0, bound: 0 };
  const progress: Progress = { sequences: 0, residues: 0, candidates: 0 };
  const opening: ScoreRecord[] = [{ type: 'start', models, ...settings.search }];
  const countsEmpty = engine.countsEmptySequences(groupBy);
  /** The sequences counted so far: all before the next input, but for those of pieces that are still under way. */
  let counted = 0;

  /** Adds to the totals, and gives the comparisons by position. */
  function tally(results: Awaited<Slice['findings']>, sequences: number, residues: number): TopHits['comparisons'] {
    for (const [group, findings] of results) {
      passed.prefilter += findings.passed.prefilter;
      passed.bound += findings.passed.bound;
      findings.misses.forEach((bins, member) => misses && addCounts(misses[group.firstModelIndex + member], bins));
      const { filterCounts } = findings;
      if (modelFilters && filterCounts) {
        group.models.forEach((_, row) => addFilterRow(modelFilters[group.firstModelIndex + row], filterCounts, row));
      }
    }
    const found = results.flatMap(([, { comparisons }]) => comparisons).sort((a, b) => a.position - b.position);
    progress.sequences += sequences;
    progress.residues += residues;
    progress.candidates += found.length;
    options.onProgress?.({ ...progress });
    return found;
  }

  function* reportSlice(
    batch: SequenceBatch, indexes: Float64Array, { from, to }: Slice, results: Awaited<Slice['findings']>,
  ): Generator<ScoreRecord> {
    const uncounted = progress.sequences - indexes[from];
    const found = tally(results, indexes[to] - indexes[from], batch.offsets[to] - batch.offsets[from]);
    for (let position = from, next = 0; position < to; position++) {
      if (groupBy === 'model' && found[next]?.position !== position - from) continue;
      const sequence = describeSequence(batch, position, indexes[position] + uncounted);
      for (; found[next]?.position === position - from; next++) {
        const { modelIndex, result } = found[next];
        yield { type: 'comparison', modelIndex, sequence, ...result };
      }
      if (groupBy === 'model') continue;
      yield { type: 'sequence-done', sequence, ...(filters && { filters: sequenceFilters(results, position - from) }) };
    }
    if (to === indexes.length - 1) freeHeaders(batch);
  }

  function* reportPiece(record: PieceRecord, group: ProfileBlock, searched: SearchedPiece): Generator<ScoreRecord> {
    for (const { sequences, residues, findings, described } of searched.batches) {
      for (const sequence of described.values()) sequence.index += progress.sequences;
      for (const { modelIndex, position, result } of tally([[group, findings]], sequences, residues)) {
        yield { type: 'comparison', modelIndex, sequence: described.get(position) as SequenceInfo, ...result };
      }
    }
    record.settle(searched.account);
  }

  function* start(batch: SequenceBatch): Generator<Step<ScoreRecord>> {
    if (opening.length > 0) yield opening.splice(0);
    sample.add(batch.residues);
    const indexes = sequenceIndexes(batch, counted, countsEmpty);
    counted = indexes[indexes.length - 1];
    for (const slice of dispatcher.slices(batch, indexes)) {
      yield slice.findings.then((results) => reportSlice(batch, indexes, slice, results));
    }
  }

  /** The first piece is parsed here, for the sample and to give the gates of the others a count to start from. */
  function* startPiece(record: PieceRecord): Generator<Step<ScoreRecord>> {
    if (groupBy === 'model' && counted > 0 && dispatcher.takesWhole(record.piece)) {
      yield dispatcher.search(record.piece, counted, countsEmpty).then(([group, searched]) => {
        for (const { sequences } of searched.batches) counted += sequences;
        return reportPiece(record, group, searched);
      });
      return;
    }
    let account: Account;
    for (const batch of readPiece(record.piece, (last) => account = last)) yield* start(batch);
    yield onDelivery(() => record.settle(account));
  }

  return createBatchStage<ScoreRecord>({
    limit: dispatcher.capacity,
    limitFor(bytes) {
      const withResults = bytes * (1 + RESULT_WEIGHT * Math.min(progress.candidates / progress.sequences || 0, 1));
      return Math.min(scorer.capacityFor(withResults, dispatcher.tasksFor(bytes)), dispatcher.capacity);
    },
    start,
    startPiece,
    flush() {
      sample.end();
      const { sequences, residues } = progress;
      const end: SearchEnd = { type: 'end', sequences, residues, passed, misses: misses?.map(sortedBins) };
      return [...opening, modelFilters ? { ...end, filters: modelFilters } : end];
    },
    close: () => scorer.close(),
  }, options);
}
