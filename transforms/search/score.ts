// The stage that compares models with sequences, on worker threads.
import type { WarningListener } from '../../lib/base/errors.js';
import { checkChoice, checkRefusals } from '../../lib/base/options.js';
import { engineOf } from '../../lib/engines/index.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineOptions, OutputNeeds, SearchSettings } from '../../lib/results/engine.js';
import type { EngineName, ScoreRecord, SearchEnd, SearchStart } from '../../lib/results/records.js';
import { CompositionSample } from '../../lib/sequences/composition.js';
import type { TargetWindow } from '../../lib/sequences/target-window.js';
import { createBatchStage, type SequenceInput } from '../core/batch-stage.js';
import { afterBlocks } from '../core/blocks.js';
import { onDelivery, type Step } from '../core/concurrent-stage.js';
import type { Output, Stage } from '../core/stage.js';
import { storageOf } from '../models/stored-profiles.js';
import { TargetBlock } from '../sequences/target-block.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';
import { Collector } from './collector.js';
import { type Cut, cutTargets, residuesPerByte } from './cut-targets.js';
import { WindowCutter } from './cut-windows.js';
import { Grid, type StartedTask } from './grid.js';
import { isMarked, marksOf } from './marks.js';
import { prepareSearch } from './prepared-search.js';
import { warnOfMistakes } from './public-calls.js';
import { GapSearch } from './search-gaps.js';
import type { Searched } from './search-task.js';

export interface Progress {
  sequences: number;
  residues: number;
  /** Comparisons that have been aligned: the hits so far, and some that will miss the final thresholds. */
  candidates: number;
  /** How much is done of the input that the stage has been given so far, from 0 to 1. */
  shareOfInput?: number;
  /** The same, once the input has ended. */
  share?: number;
}

export interface ScoreOptions extends ThreadOptions, EngineOptions {
  /** Whose results to give: HMMER 2's (the default) or HMMER 3's. */
  engine?: EngineName;
  /** The names of the samples that `readSamples` reads, for the start record. */
  samples?: readonly string[];
  /** Gives each hit all of its sequence, as `sequence.residues`. */
  wholeSequences?: boolean;
  onProgress?: (progress: Progress) => void;
  onWarning?: WarningListener;
}

/** Lets the tasks of a long sequence's windows outlive the process. It is shown every block and task, in order. */
export interface TaskKeeper {
  /** The block's tasks, if an earlier run has done them. */
  recall(window?: TargetWindow): StartedTask[] | undefined;
  /** Gives marks. The totals do not yet count this task. */
  keep(window: TargetWindow | undefined, task: StartedTask, result: Searched, totals: () => SearchEnd): Iterable<never>;
}

/** What a pipeline of our own knows of the stages that follow. */
export interface Downstream extends OutputNeeds {
  /** Nothing but annotateEValues() sees the comparisons, and it applies the running threshold again. */
  isThresholded?: boolean;
  keeper?: TaskKeeper;
}

/** The sequences that may be in memory for each thread, unless one task has more. */
const BYTES_PER_THREAD = 8 * 2 ** 20;
/** Results leave in order, so more tasks than usual are under way: the others go on while one is slow. */
const LOOK_AHEAD = 3;

const WRONG_ALPHABET = {
  nucleic: 'the sequences look like DNA, and the model is for proteins; --translate searches their reading frames',
  amino: 'the sequences look like proteins, and the model is for DNA or RNA',
};

/** Fails if the options do not suit the models. The models of a pressed library are checked as they are loaded. */
function configure(models: readonly Model[], options: ScoreOptions, needs: OutputNeeds): SearchSettings {
  checkRefusals([[!Array.isArray(models), 'models must be an array, as loadModels() gives; for one, write [model]']]);
  checkRefusals([
    [models.length === 0, 'there is no model to search with'],
    [models.some(({ alphabet }) => alphabet !== models[0].alphabet), 'protein and nucleic models cannot be mixed'],
  ]);
  checkChoice('groupBy', options.groupBy, ['model', 'sequence']);
  const atHand = models.filter((model, index) => index === 0 || !storageOf(model)?.pressed);
  const settings = engineOf(options).configure(atHand, options, needs);
  return { ...settings, modelCount: models.length, corrects: needs.corrects };
}

export function scoreStage(
  models: readonly Model[], options: ScoreOptions, { isThresholded, keeper, ...needs }: Downstream,
): Stage<SequenceInput, ScoreRecord> {
  const settings = configure(models, options, needs);
  if (options.wholeSequences) settings.search.wholeSequences = true;
  const { groupBy } = settings.search;
  const threads = new Threads(options);
  const prepared = prepareSearch(models, settings, options.pool);
  const { samples } = options;
  const start: SearchStart = { type: 'start', models, ...settings.search, ...(samples && { samples }) };
  const opening: ScoreRecord[] = [start];
  const histogram = Boolean(options.histogram);
  const threading = { threads: threads.count, pool: options.pool };
  const collector = new Collector({ start, prepared, threads: threading }, histogram);
  const grid = new Grid(models, prepared, threads, {
    countsEmpty: engineOf(options).countsEmptySequences(groupBy),
    describesTargets: groupBy === 'sequence',
    countsAhead: (!isThresholded || histogram) && !start.longTargets,
  });
  const windows = start.longTargets && new WindowCutter(start);
  const gaps = new GapSearch(models, prepared.job, threads);
  const sample = new CompositionSample((alphabet) => {
    if (alphabet !== models[0].alphabet) options.onWarning?.(WRONG_ALPHABET[alphabet]);
  });
  const bytes = { given: 0, done: 0 };
  let latest: TargetBlock | undefined;
  let residuesLeft = 0;
  const hasEnded = (): boolean => stage.writableEnded && stage.writableLength <= 1;

  function expectWork(residues: number): void {
    threads.expect(grid.loadingCost + (residuesLeft = residues) * grid.residueCost + grid.overrun);
  }

  function tellProgress(): void {
    const shareOfInput = Math.min(bytes.done / bytes.given, 1) || 0;
    options.onProgress?.({ ...collector.totals, shareOfInput, ...(hasEnded() && { share: shareOfInput }) });
  }

  function* collect(cut: Required<Cut>, task: StartedTask, results: Searched[]): Output<ScoreRecord> {
    const [searched] = results;
    if (keeper) yield* keeper.keep(cut.targets.window, task, searched, () => collector.end());
    for (const result of results) collector.add(result, task.firstModel);
    bytes.done += cut.bytes * task.share;
    const blocks = task.isLast ? collector.endBlock(cut.targets.window) : [];
    if (task.isLast) grid.finish(cut.targets, searched, collector.totals);
    if (task.isLast && cut.targets.window) expectWork(residuesLeft);
    tellProgress();
    yield* blocks;
    if (task.isLast) cut.onDone?.(searched.log);
  }

  function* startBlock(block: TargetBlock): Generator<Step<ScoreRecord>> {
    const { content } = block;
    if (opening.length > 0) yield opening.splice(0);
    if (isMarked(block)) return yield marksOf(block, () => collector.end());
    if (block.length > 0) grid.isTranslated = Boolean(content.derivation?.translation);
    // A translation is protein, whatever it was made of.
    if (sample.isOpen && !grid.isTranslated) for (const residues of block.glance()) sample.add(residues);
    bytes.given += block.length;
    if (block.length > 0) latest = block;
    // Of a stream, nobody knows how much is to come.
    const isWhole = block.bytesHeld === 0;
    const { bytesAfter = 0 } = content;
    let left = block.length + bytesAfter;
    const sizing = (residues: number): number =>
      grid.blockSize(isWhole || hasEnded() ? residues + bytesAfter : Infinity);
    for (const cut of cutTargets(content, sizing, windows)) {
      const { targets, onDone } = cut;
      expectWork(Math.max(left -= cut.bytes, 0) * residuesPerByte(content.derivation));
      if (!targets) yield onDelivery(() => onDone?.());
      const endsBlock = left < 1;
      // The end of the input shows only once this block is taken, so the first is presumed to be all.
      const isFinal = (): boolean =>
        !options.pool && endsBlock && latest === block && (hasEnded() || bytes.given === block.length);
      for (const task of targets ? keeper?.recall(targets.window) ?? grid.start(targets, cut.residues, isFinal) : []) {
        const own = cut as Required<Cut>;
        yield gaps.complete(task.result, own.targets).then((results) => collect(own, task, results));
      }
    }
    residuesLeft = 0;
    threads.expect(grid.overrun);
  }

  const limit = LOOK_AHEAD * threads.capacity;
  const stage: Stage<SequenceInput, ScoreRecord> = createBatchStage<ScoreRecord>({
    limit,
    limitFor(held) {
      const fitting = Math.floor(threads.count * BYTES_PER_THREAD / held) * 2 * grid.tasksFor(held);
      return Math.min(Math.max(fitting || 0, 2 * threads.count, 1), limit, grid.mostUnderWay);
    },
    start: (batch) => startBlock(new TargetBlock({ batch })),
    startBlock,
    flush() {
      sample.end();
      return [...opening, collector.end()];
    },
    close: () => afterBlocks(stage, () => {
      collector.close();
      if (!options.pool) threads.forget(prepared.job);
      return threads.close();
    }),
  }, options);
  return stage;
}

/**
 * Gives a start record; then, in input order, a comparison for each model and sequence that could meet the
 * thresholds; then an end record with the totals. It takes over the buffers of the batches that it is given.
 */
export function score(models: readonly Model[], options: ScoreOptions = {}): Stage<SequenceInput, ScoreRecord> {
  warnOfMistakes(options, models);
  return scoreStage(models, options, {});
}
