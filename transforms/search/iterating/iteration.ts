// The rounds of an iterative search (Johnson, Eddy and Portugaly 2010). Each round builds a model of all that the round
// before included, and searches the whole database with it.
import type { Duplex, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { checkNumber, checkRefusals } from '../../../lib/base/options.js';
import {
  buildSettings, checkBuildOptions, type SubstitutionOptions, type TrainingOptions,
} from '../../../lib/hmmer3/building/options.js';
import type { Hit, HitRecord, SearchStart } from '../../../lib/results/records.js';
import { usesCutoffs } from '../../../lib/results/thresholds.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import { withDefaults } from '../../../lib/training/options.js';
import type { Progress } from '../score.js';
import { type ScoringOptions, scoringStages, selectionStages } from '../search-stages.js';
import type { MemoryOptions } from '../../io/spool.js';
import { type ThreadOptions, Threads } from '../../threads/threads.js';
import { type Pursuit, type Round, RoundResults } from './round.js';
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

export interface Database {
  /** Gives what `score` takes, anew for each pass. */
  open(round: number): Readable;
  close?(): void;
}

export const DEFAULT_ROUNDS = 5;
const INCLUSION = { inclusionEvalue: 0.001, domainInclusionEvalue: 0.001 };

/** A promise that is awaited only later must not count as unhandled if it fails before that. */
function forLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** One pool of threads serves all its searches and builds. */
export class Iteration {
  readonly #database: Database;
  readonly #options: IterationOptions;
  readonly #searching: ScoringOptions;
  readonly #models: RoundModels;
  readonly #threads: Threads;
  readonly #closing = new AbortController();
  #telling = Promise.resolve();
  #queryCount = 0;

  /** Models that are to be saved need the checksums of their alignments. */
  constructor(database: Database, options: IterationOptions, withChecksums = false) {
    const { threads, thresholds = {}, filters, seed, correctNull2, onWarning, calibration } = options;
    const building = { ...options, calibration: { ...calibration, seed: calibration?.seed ?? seed } };
    checkNumber('rounds', options.rounds, { min: 1, whole: true });
    checkBuildOptions(building);
    checkRefusals([[usesCutoffs(thresholds), 'a model that is made from a query has no cutoffs']]);
    const threading = { threads, pool: options.pool };
    this.#threads = new Threads(threading);
    this.#database = database;
    this.#options = options;
    this.#models = new RoundModels(this.#threads, buildSettings(building, 'amino'), withChecksums);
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
    let pursuits = queries.map((query): Pursuit => ({
      query, queryIndex: this.#queryCount++, round: 1, model: forLater(this.#models.ofQuery(query)),
      included: new Set(), rowCount: 1,
    }));
    while (pursuits.length > 0) pursuits = await this.#pass(pursuits);
    await this.#telling;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#database.close?.();
    await this.#threads.close();
  }

  /** Returns the queries that go on to another round. */
  async #pass(pursuits: readonly Pursuit[]): Promise<Pursuit[]> {
    const [{ round }] = pursuits;
    const { signal } = this.#closing;
    const models = await Promise.all(pursuits.map(({ model }) => model));
    signal.throwIfAborted();
    const onProgress = (progress: Progress): void => this.#options.onProgress?.({ ...progress, round });
    const scoring = scoringStages(models, { ...this.#searching, onProgress }, { isThresholded: true });
    const stages = [...scoring, ...selectionStages(this.#options)];
    const searching = forLater(pipeline([this.#database.open(round), ...stages] as Duplex[], { signal }));
    const continuing = await this.#endRounds(pursuits, stages[stages.length - 1]);
    await searching;
    return continuing;
  }

  async #endRounds(pursuits: readonly Pursuit[], records: AsyncIterable<HitRecord>): Promise<Pursuit[]> {
    const continuing: Pursuit[] = [];
    let search: SearchStart | undefined;
    let results: RoundResults | undefined;
    try {
      for await (const record of records) {
        if (record.type === 'start') search = record;
        if (record.type === 'start' || record.type === 'end') continue;
        const pursuit = pursuits[(record.model as Hit['model']).index];
        results ??= new RoundResults(pursuit, this.#options);
        if (record.type === 'hit') {
          results.add(record);
          continue;
        }
        const round = results.conclude(search as SearchStart, record, this.#options.rounds ?? DEFAULT_ROUNDS);
        if (!round.isLast) continuing.push(results.nextPursuit(forLater(this.#models.ofResults(results))));
        await this.#telling;
        this.#closing.signal.throwIfAborted();
        this.#telling = forLater(this.#tell(round, results));
        results = undefined;
      }
    } finally {
      results?.close();
    }
    return continuing;
  }

  async #tell(round: Round, results: RoundResults): Promise<void> {
    try {
      await this.#options.onRound?.(round);
    } finally {
      results.close();
    }
  }
}
