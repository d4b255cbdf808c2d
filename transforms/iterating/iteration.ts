// The rounds of an iterative search (Johnson, Eddy and Portugaly 2010). Each round builds a model of all that the round
// before included, and searches the whole database with it. Queries go in groups, which share each pass.
import { type Duplex, type Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { HmmstreamError } from '../../lib/base/errors.js';
import { checkNumber, checkRefusals } from '../../lib/base/options.js';
import {
  buildSettings, checkBuildOptions, type SubstitutionOptions, type TrainingOptions,
} from '../../lib/hmmer3/building/options.js';
import type { Model } from '../../lib/model/model.js';
import type { HitRecord, SearchStart, Summary } from '../../lib/results/records.js';
import type { Sequence } from '../../lib/sequences/batch.js';
import { withDefaults } from '../../lib/training/options.js';
import { createBatchStage, type SequenceInput } from '../core/batch-stage.js';
import type { Stage } from '../core/stage.js';
import { queriesOf } from '../query-models.js';
import type { Progress } from '../score.js';
import { type ScoringOptions, scoringStages, selectionStages } from '../search-stages.js';
import type { MemoryOptions } from '../storage/spool.js';
import { createWorkerPool } from '../workers/pool.js';
import { Scorer, type ThreadOptions } from '../workers/scorer.js';
import { LastRounds } from './last-rounds.js';
import { type Pursuit, type Round, RoundResults } from './round.js';
import { RoundModels } from './round-models.js';

type Searching = Pick<ScoringOptions, 'thresholds' | 'filters' | 'seed' | 'correctNull2' | 'onWarning'>;

export interface IterationOptions
  extends Searching, SubstitutionOptions, TrainingOptions, ThreadOptions, MemoryOptions {
  /** The most rounds for a query. Default: 5. */
  rounds?: number;
  /**
   * Told of each query's round when it ends; the search waits for a promise. Queries that share their passes over the
   * database come in order within each round.
   */
  onRound?(round: Round): unknown;
  /** Told how far a pass over the database has come. */
  onProgress?(progress: Progress & { round: number }): void;
}

/** What jackhmmer needs besides. */
export interface IterationExtras {
  /** Models are to be saved, so they need the checksums of their alignments. */
  withChecksums?: boolean;
  /** Nobody reads the stage's records, so it gives none. */
  roundsOnly?: boolean;
  /** Frees whatever `openDatabase` holds. */
  close?(): void;
}

const INCLUSION = { inclusionEvalue: 0.001, domainInclusionEvalue: 0.001 };
/** Some 300 proteins: enough that reading the database is a small part of a pass. */
const GROUP_NODES = 2 ** 17;

/** Nobody waits for a model until its round starts, and a failure must not count as unhandled before that. */
function forLater(model: Promise<Model>): Promise<Model> {
  model.catch(() => {});
  return model;
}

/** `openDatabase` gives what `score` takes, anew for each pass. */
export function iterationStage(
  openDatabase: (round: number) => Readable, options: IterationOptions, extras: IterationExtras = {},
): Stage<SequenceInput, HitRecord> {
  const { rounds = 5, threads, thresholds = {}, seed } = options;
  const building = { ...options, calibration: withDefaults(options.calibration ?? {}, { seed: seed as number }) };
  checkNumber('rounds', rounds, { min: 1, whole: true });
  checkBuildOptions(building);
  checkRefusals([[thresholds.cutoffs !== undefined, 'a model that is made from a query has no cutoffs']]);
  const ownPool = options.pool || threads === 0 ? undefined : createWorkerPool({ threads });
  const threading = { threads, pool: options.pool ?? ownPool };
  const scorer = new Scorer(threading);
  const models = new RoundModels(scorer, buildSettings(building, 'amino'), extras.withChecksums);
  const searching: ScoringOptions = {
    ...threading,
    engine: 'hmmer3',
    thresholds: withDefaults(thresholds, INCLUSION),
    filters: options.filters,
    seed,
    correctNull2: options.correctNull2,
    onWarning: options.onWarning,
  };
  const lastRounds = new LastRounds(options);
  const closing = new AbortController();
  const waiting: Sequence[] = [];
  let waitingNodes = 0;
  let queryCount = 0;

  /** Returns the queries that go on to another round. */
  async function searchOnce(pursuits: readonly Pursuit[], number: number): Promise<Pursuit[]> {
    const searched = await Promise.all(pursuits.map(({ model }) => model));
    const continuing: Pursuit[] = [];
    let search: SearchStart;
    let index = 0;
    let results: RoundResults | undefined;
    const current = (): RoundResults => results ??= new RoundResults(pursuits[index], number, options);

    async function endRound(summary: Summary): Promise<void> {
      const ended = current();
      const round = ended.conclude(search, summary, searched[index], rounds);
      if (round.isLast) {
        if (!extras.roundsOnly) lastRounds.add(round);
      } else {
        const model = forLater(models.ofResults(ended));
        continuing.push({ ...pursuits[index], model, included: ended.included, rowCount: round.rowCount });
      }
      await options.onRound?.(round);
      ended.close();
      results = undefined;
      index++;
    }

    const sink = new Writable({
      objectMode: true,
      write(record: HitRecord, _encoding, done) {
        if (record.type === 'summary') return void endRound(record).then(() => done(), done);
        try {
          if (record.type === 'start') search = record;
          if (record.type === 'hit') current().add(record);
        } catch (error) {
          return done(error as Error);
        }
        done();
      },
    });
    const onProgress = (progress: Progress): void => options.onProgress?.({ ...progress, round: number });
    const stages = [...scoringStages(searched, { ...searching, onProgress }), ...selectionStages(options)];
    closing.signal.throwIfAborted();
    try {
      await pipeline([openDatabase(number), ...stages, sink] as Duplex[], { signal: closing.signal });
    } finally {
      results?.close();
    }
    return continuing;
  }

  async function searchGroup(): Promise<[]> {
    let pursuits = waiting.splice(0).map((query): Pursuit => ({
      query, queryIndex: queryCount++, model: forLater(models.ofQuery(query)), included: new Set(), rowCount: 1,
    }));
    waitingNodes = 0;
    for (let number = 1; pursuits.length > 0; number++) pursuits = await searchOnce(pursuits, number);
    return [];
  }

  return createBatchStage<HitRecord>({
    limit: 1,
    * start(batch) {
      for (const query of queriesOf(batch, options.onWarning)) {
        waiting.push(query);
        waitingNodes += query.residues.length;
        if (waitingNodes >= GROUP_NODES) yield searchGroup();
      }
    },
    * startLast() {
      yield searchGroup();
    },
    flush() {
      if (queryCount === 0) throw new HmmstreamError('format', 'there is no query with residues');
      return lastRounds.records();
    },
    async close() {
      closing.abort();
      lastRounds.close();
      extras.close?.();
      await ownPool?.close();
    },
  }, { engine: 'hmmer3' });
}
