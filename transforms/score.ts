// The stage that compares models with sequences, on worker threads.
import { HmmstreamError, type WarningListener } from '../lib/base/errors.js';
import { checkChoice } from '../lib/base/options.js';
import { checkScorable } from '../lib/hmmer2/model/profile.js';
import { checkThresholds, limitsFor } from '../lib/hmmer2/results/thresholds.js';
import { type CompareSettings, sequenceIndexes } from '../lib/hmmer2/scoring/comparer.js';
import type { Model } from '../lib/model/model.js';
import type { ScoreRecord, SearchEnd, SearchStart, SequenceInfo, Thresholds } from '../lib/results/records.js';
import { headerAt, type SequenceBatch } from '../lib/sequences/batch.js';
import { CompositionSample } from '../lib/sequences/composition.js';
import { addCounts, sortedBins } from '../lib/statistics/histogram.js';
import { createBatchStage, type SequenceInput } from './core/batch-stage.js';
import type { Job } from './core/concurrent-stage.js';
import type { Stage } from './core/stage.js';
import { Dispatcher, type Slice } from './workers/dispatch.js';
import { Scorer, type ThreadOptions } from './workers/scorer.js';

export interface Progress {
  sequences: number;
  residues: number;
  /** Comparisons that have been aligned: the hits so far, and some that will miss the final thresholds. */
  candidates: number;
}

export interface ScoreOptions extends ThreadOptions {
  /** `model` lists each model's sequences, as search does (the default); `sequence` is pfam's way round. */
  groupBy?: SearchStart['groupBy'];
  /** Given here because they decide what is worth aligning. Later stages read them from the start record. */
  thresholds?: Thresholds;
  /** Scores whole sequences by the sum over all paths, not by the best path. */
  forward?: boolean;
  /** Masks short tandem repeats in proteins. */
  xnu?: boolean;
  /** Counts every sequence's exact score, which rules out the bound and the prefilter. Needs grouping by model. */
  histogram?: boolean;
  /** Turns on the lossy prefilter. A number is the share of unrelated sequences that it lets through. */
  prefilter?: boolean | number;
  /** `false` scores every sequence exactly. The records are the same, only slower. */
  bound?: boolean;
  onProgress?: (progress: Progress) => void;
  onWarning?: WarningListener;
}

export const DEFAULT_PASS_RATE = 0.02;
/** A batch of more is a chromosome: too large to queue four deep, and slow enough not to need it. */
const LONG_RESIDUES = 2 ** 22;

const WRONG_ALPHABET = {
  nucleic: 'the sequences look like DNA, and the model is for proteins; --translate searches their reading frames',
  amino: 'the sequences look like proteins, and the model is for DNA or RNA',
};

function passRate(prefilter: boolean | number = false): number | undefined {
  if (typeof prefilter === 'number') return prefilter;
  return prefilter ? DEFAULT_PASS_RATE : undefined;
}

function checkedSettings(models: readonly Model[], options: ScoreOptions): CompareSettings {
  const { groupBy = 'model', thresholds = {}, forward = false, xnu = false, histogram = false, bound = true } = options;
  const prefilter = passRate(options.prefilter);
  const refusals: [boolean, string][] = [
    [models.length === 0, 'there is no model to search with'],
    [models.some(({ alphabet }) => alphabet !== models[0].alphabet), 'protein and nucleic models cannot be mixed'],
    [xnu && models[0]?.alphabet === 'nucleic', '--xnu masks proteins, and the model is nucleic'],
    [histogram && groupBy === 'sequence', 'histograms need grouping by model'],
    [histogram && prefilter !== undefined, '--histogram scores every sequence, so it cannot go with --prefilter'],
    [prefilter !== undefined && !(prefilter > 0 && prefilter <= 1), 'the pass rate must be above 0 and at most 1'],
  ];
  for (const [applies, reason] of refusals) if (applies) throw new HmmstreamError('usage', reason);
  checkChoice('groupBy', groupBy, ['model', 'sequence']);
  checkThresholds(thresholds);
  for (const model of models) {
    checkScorable(model);
    limitsFor(model, thresholds);
  }
  return { groupBy, thresholds, forward, xnu, histogram, bound, prefilter, modelCount: models.length };
}

function describe(batch: SequenceBatch, position: number, index: number): SequenceInfo {
  const length = batch.offsets[position + 1] - batch.offsets[position];
  const origin = batch.origins?.[position];
  return { index, ...headerAt(batch, position), length, ...(origin && { origin }) };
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
  const settings = checkedSettings(models, options);
  const { groupBy, thresholds, forward, prefilter } = settings;
  const scorer = new Scorer(options);
  const dispatcher = new Dispatcher(scorer, models, settings);
  const sample = new CompositionSample((alphabet) => {
    if (alphabet !== models[0].alphabet) options.onWarning?.(WRONG_ALPHABET[alphabet]);
  });
  const misses = settings.histogram ? models.map(() => new Map<number, number>()) : undefined;
  const passed: SearchEnd['passed'] = { prefilter: 0, bound: 0 };
  const progress: Progress = { sequences: 0, residues: 0, candidates: 0 };
  const opening: ScoreRecord[] = [{ type: 'start', models, groupBy, thresholds, forward, prefilter }];
  let nextIndex = 0;

  function* report(
    batch: SequenceBatch, indexes: Float64Array, { from, to }: Slice, results: Awaited<Slice['findings']>,
  ): Generator<ScoreRecord> {
    for (const [group, findings] of results) {
      passed.prefilter += findings.passed.prefilter;
      passed.bound += findings.passed.bound;
      findings.misses.forEach((bins, member) => misses && addCounts(misses[group.firstModelIndex + member], bins));
    }
    const found = results.flatMap(([, { comparisons }]) => comparisons).sort((a, b) => a.position - b.position);
    progress.sequences = indexes[to];
    progress.residues += batch.offsets[to] - batch.offsets[from];
    progress.candidates += found.length;
    options.onProgress?.({ ...progress });

    for (let position = from, next = 0; position < to; position++) {
      if (groupBy === 'model' && found[next]?.position !== position - from) continue;
      const sequence = describe(batch, position, indexes[position]);
      for (; found[next]?.position === position - from; next++) {
        const { modelIndex, score: bits, domains } = found[next];
        yield { type: 'comparison', modelIndex, sequence, score: bits, domains };
      }
      if (groupBy === 'sequence') yield { type: 'sequence-done', sequence };
    }
    if (to === indexes.length - 1) freeHeaders(batch);
  }

  return createBatchStage<ScoreRecord>({
    limit: scorer.capacity,
    limitFor: ({ residues }) => (residues.length > LONG_RESIDUES ? Math.ceil(scorer.capacity / 2) : undefined),
    * start(batch): Generator<Job<ScoreRecord>> {
      if (opening.length > 0) yield Promise.resolve(opening.splice(0));
      sample.add(batch.residues);
      const indexes = sequenceIndexes(batch, nextIndex, groupBy);
      nextIndex = indexes[indexes.length - 1];
      for (const slice of dispatcher.slices(batch, indexes)) {
        yield slice.findings.then((results) => report(batch, indexes, slice, results));
      }
    },
    flush() {
      sample.end();
      const { sequences, residues } = progress;
      return [...opening, { type: 'end', sequences, residues, passed, misses: misses?.map(sortedBins) }];
    },
    close: () => scorer.close(),
  });
}
