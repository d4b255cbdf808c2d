// Gathers queries into groups for an iterative search, and gives their last rounds as one search.
import { HmmstreamError } from '../../../lib/base/errors.js';
import type { HitRecord } from '../../../lib/results/records.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import { createBatchStage, type SequenceInput } from '../../core/batch-stage.js';
import { afterBlocks } from '../../core/blocks.js';
import type { Stage } from '../../core/stage.js';
import { queriesOf } from '../../models/query-models.js';
import type { Database } from './database.js';
import { Iteration, type IterationHooks, type IterationOptions } from './iteration.js';
import { LastRounds } from './last-rounds.js';
import type { Round, RoundResults } from './round.js';

/** What jackhmmer needs besides the options. */
export interface IterationExtras extends Partial<IterationHooks> {
  /** Nobody reads the stage's records, so it gives none. */
  roundsOnly?: boolean;
}

/** Some 300 proteins: enough that reading the database is a small part of a pass. */
const GROUP_NODES = 2 ** 17;

export function iterationStage(
  database: Database, options: IterationOptions, extras: IterationExtras = {},
): Stage<SequenceInput, HitRecord> {
  const lastRounds = new LastRounds(options);
  const iteration = new Iteration(database, options, { ...extras, onRound });
  const waiting: Sequence[] = [];
  let waitingNodes = 0;

  /** A failure ends the pass that is under way, which could otherwise run for hours before it showed. */
  async function onRound(round: Round, results: RoundResults): Promise<void> {
    try {
      if (round.isLast && !extras.roundsOnly) lastRounds.add(round, results);
      await (extras.onRound ? extras.onRound(round, results) : options.onRound?.(round));
    } catch (error) {
      stage.destroy(error as Error);
    }
  }

  async function searchWaiting(): Promise<[]> {
    waitingNodes = 0;
    await iteration.search(waiting.splice(0));
    return [];
  }

  const stage: Stage<SequenceInput, HitRecord> = createBatchStage<HitRecord>({
    limit: 1,
    * start(batch) {
      for (const query of queriesOf(batch, options.onWarning)) {
        waiting.push(query);
        waitingNodes += query.residues.length;
        if (waitingNodes >= GROUP_NODES) yield searchWaiting();
      }
    },
    * startLast() {
      yield searchWaiting();
    },
    flush() {
      if (iteration.queryCount === 0) throw new HmmstreamError('format', 'there is no query with residues');
      return lastRounds.records();
    },
    close() {
      lastRounds.close();
      return afterBlocks(stage, () => iteration.close());
    },
  }, { engine: 'hmmer3' });
  return stage;
}
