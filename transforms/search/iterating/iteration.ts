// The rounds of an iterative search (Johnson, Eddy and Portugaly 2010). Each round builds a model of all that the round
// before included, and searches the whole database with it.
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { checkNumber, checkRefusals } from '../../../lib/base/options.js';
import { nameOf } from '../../../lib/base/rows.js';
import {
  buildSettings, checkBuildOptions, type SubstitutionOptions, type TrainingOptions,
} from '../../../lib/hmmer3/building/options.js';
import type { Model } from '../../../lib/model/model.js';
import type { ReportFormat } from '../../../lib/report/formats.js';
import type { HitRecord, ModelInfo, SearchStart, Summary } from '../../../lib/results/records.js';
import { usesCutoffs } from '../../../lib/results/thresholds.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import { withDefaults } from '../../../lib/training/options.js';
import { createConcurrentStage, onDelivery } from '../../core/concurrent-stage.js';
import type { Stage } from '../../core/stage.js';
import type { MemoryOptions } from '../../io/spool.js';
import { Renderer } from '../../reports/renderer.js';
import { type ThreadOptions, Threads } from '../../threads/threads.js';
import { ResultBlock } from '../result-block.js';
import type { Progress } from '../score.js';
import { type ScoringOptions, selectionStages } from '../search-stages.js';
import type { Database } from './database.js';
import { type QueryState, type Round, RoundResults, type RoundSettings } from './round.js';
import { RoundModels } from './round-models.js';

type Searching = Pick<ScoringOptions, 'thresholds' | 'filters' | 'seed' | 'correctNull2' | 'onWarning'>;

export interface IterationOptions
  extends Searching, SubstitutionOptions, TrainingOptions, ThreadOptions, MemoryOptions {
  /** The most rounds for a query. Default: 5. */
  rounds?: number;
  /**
   * Told of each query's round when it ends. Queries that share their passes over the database come in order within
   * each round. If it returns a promise, the search goes on meanwhile, but it is not called again until that settles.
   */
  onRound?(round: Round): unknown;
  /** Told how far a pass over the database has come. */
  onProgress?(progress: Progress & { round: number }): void;
}

export interface IterationHooks {
  /** In place of the option. The results last until its promise settles. */
  onRound(round: Round, results: RoundResults): Promise<void>;
  /** The form in which threads are to render each round's hits. */
  report?(search: SearchStart): ReportFormat;
  /** Models that are to be saved need the checksums of their alignments. */
  withChecksums?: boolean;
}

type Concluded = [Round, RoundResults];

export const DEFAULT_ROUNDS = 5;
const INCLUSION = { inclusionEvalue: 0.001, domainInclusionEvalue: 0.001 };
/** Nanoseconds that even the quickest pass takes for a byte of the database. */
const LEAST_BYTE_COST = 6;
const LIKELY_ROUNDS = 3;

/** A promise that is awaited only later must not count as unhandled if it fails before that. */
function forLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** One pool of threads serves all its searches and builds. */
export class Iteration {
  readonly #database: Database;
  readonly #options: IterationOptions;
  readonly #hooks: IterationHooks;
  readonly #searching: ScoringOptions;
  readonly #models: RoundModels;
  readonly #threads: Threads;
  readonly #closing = new AbortController();
  readonly #openResults = new Set<RoundResults>();
  #telling = Promise.resolve();
  #queryCount = 0;

  constructor(database: Database, options: IterationOptions, hooks: IterationHooks) {
    const { threads, thresholds = {}, filters, seed, correctNull2, onWarning, calibration } = options;
    const building = { ...options, calibration: { ...calibration, seed: calibration?.seed ?? seed } };
    checkNumber('rounds', options.rounds, { min: 1, whole: true });
    checkBuildOptions(building);
    checkRefusals([[usesCutoffs(thresholds), 'a model that is made from a query has no cutoffs']]);
    const threading = { threads, pool: options.pool };
    this.#threads = new Threads(threading);
    this.#database = database;
    this.#options = options;
    this.#hooks = hooks;
    this.#models = new RoundModels(this.#threads, buildSettings(building, 'amino'), hooks.withChecksums);
    this.#searching = {
      ...threading, engine: 'hmmer3', thresholds: withDefaults(thresholds, INCLUSION), filters, seed, correctNull2,
      onWarning,
    };
  }

  get queryCount(): number {
    return this.#queryCount;
  }

  /** Takes the queries through all their rounds. They share each pass over the database. */
  async search(queries: readonly Sequence[]): Promise<void> {
    // Threads start at once for the likely passes, and not only when the first has shown its cost.
    const passes = Math.min(this.#options.rounds ?? DEFAULT_ROUNDS, LIKELY_ROUNDS);
    if (queries.length > 0) this.#threads.expect(passes * LEAST_BYTE_COST * (this.#database.size ?? 0));
    let states = queries.map((query): QueryState => ({
      query, queryIndex: this.#queryCount++, round: 1, included: new Set(), rowCount: 1,
      model: forLater(this.#models.ofQuery(query, queries.length === 1)),
    }));
    while (states.length > 0) states = await this.#pass(states);
    await this.#telling;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#threads.close();
    for (const results of this.#openResults) results.close();
    this.#database.close?.();
  }

  /** Returns the queries that go on to another round. */
  async #pass(states: readonly QueryState[]): Promise<QueryState[]> {
    const [{ round }] = states;
    const { signal } = this.#closing;
    const models = await Promise.all(states.map(({ model }) => model));
    signal.throwIfAborted();
    const onProgress = (progress: Progress): void => this.#options.onProgress?.({ ...progress, round });
    const comparing = await this.#database.compare(models, { ...this.#searching, onProgress }, round);
    this.#threads.expect(0);
    const reviewing = this.#reviewStage(states, models);
    const selection = selectionStages({ memoryBudget: this.#options.memoryBudget });
    const searching = forLater(pipeline([...comparing, ...selection, reviewing], { signal }));
    const continuing: QueryState[] = [];
    try {
      for await (const [round, results] of reviewing) {
        this.#database.check?.();
        const model = round.isLast ? undefined : forLater(this.#models.ofPaths(results.paths));
        if (model) continuing.push(results.nextState(model));
        // The next model is given to a thread before this one is busy with output.
        await Promise.all([this.#telling, turn()]);
        signal.throwIfAborted();
        this.#telling = forLater(this.#hooks.onRound(round, results));
        void Promise.allSettled([this.#telling, model])
          .then(() => this.#openResults.delete(results) && results.close());
      }
      await searching;
    } catch (error) {
      // A file that is being rewritten fails in all manner of ways.
      if (!signal.aborted) this.#database.check?.();
      throw error;
    }
    return continuing;
  }

  /** Takes ranked blocks, has threads review them, and gives each query's round. */
  #reviewStage(states: readonly QueryState[], models: readonly Model[]): Stage<HitRecord, Concluded> {
    const { rounds = DEFAULT_ROUNDS, memoryBudget } = this.#options;
    const isFinal = states[0].round === rounds;
    const renderer = new Renderer();
    const stateOf = ({ model }: Summary): QueryState => states[(model as ModelInfo).index];
    let settings: RoundSettings;
    let current: RoundResults | undefined;

    const resultsOf = (summary: Summary): RoundResults => {
      this.#openResults.add(current ??= new RoundResults(stateOf(summary), settings));
      return current;
    };

    async function review(block: ResultBlock): Promise<Iterable<never>> {
      const summary = block.content.summary as Summary;
      const { included } = stateOf(summary);
      const names = included.size > 0 ? block.keys().map(nameOf) : [];
      const includedBefore = new Set(names.filter((name) => included.has(name)));
      const request = { summary, includedBefore, needsPaths: !isFinal, report: settings.report };
      const reviewed = await renderer.call('reviewHits', block, request);
      return onDelivery(() => resultsOf(summary).add(block, reviewed));
    }

    function* conclude(summary: Summary): Generator<Concluded> {
      const results = resultsOf(summary);
      current = undefined;
      yield [results.conclude(summary), results];
    }

    return createConcurrentStage<HitRecord, Concluded>({
      takesBlocks: 'results',
      limit: renderer.capacity,
      limitFor: () => renderer.capacity,
      start: (record) => {
        if (record instanceof ResultBlock) return [review(record)];
        if (record.type === 'start') {
          // Merged parts bring copies of the models.
          settings = { search: { ...record, models }, isFinal, memoryBudget, report: this.#hooks.report?.(record) };
        }
        return record.type === 'summary' ? [conclude(record)] : [];
      },
      close: () => renderer.close(),
    });
  }
}
