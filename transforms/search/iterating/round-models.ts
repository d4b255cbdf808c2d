// The models of an iterative search: of a query alone, and of the alignment that a round has found.
import { calibrationCells } from '../../../lib/hmmer3/building/calibration.js';
import { buildFromSequence } from '../../../lib/hmmer3/building/from-sequence.js';
import type { BuildSettings } from '../../../lib/hmmer3/building/options.js';
import type { Model } from '../../../lib/model/model.js';
import { fromHmmer3 } from '../../../lib/model/plan7-view.js';
import type { Sequence } from '../../../lib/sequences/batch.js';
import type { Threads } from '../../threads/threads.js';
import type { StoredPaths } from './round-tasks.js';

/** Nanoseconds to weigh and count a step of a path. */
const STEP_COST = 10;
const THREAD_START_COST = 50e6;

export class RoundModels {
  readonly #settings: BuildSettings;
  /** The thread that has built one model has the code compiled, and the calibration's sequences. */
  readonly #home = {};

  /** Only models that are to be saved need checksums. */
  constructor(private readonly threads: Threads, settings: BuildSettings, private readonly withChecksums = false) {
    this.#settings = { ...settings, architecture: 'reference', imposed: {} };
  }

  /** A query that `isAlone` is done here if that is quick, since this thread would only wait for another to start. */
  async ofQuery(query: Sequence, isAlone: boolean): Promise<Model> {
    const demand = { cost: calibrationCells(query.residues.length), home: this.#home };
    if (isAlone && demand.cost < THREAD_START_COST) return fromHmmer3(buildFromSequence(query, this.#settings));
    return fromHmmer3(await this.threads.call('buildFromSequence', demand, query, this.#settings));
  }

  async ofPaths(paths: StoredPaths): Promise<Model> {
    const steps = paths.addresses.reduce((sum, { length }) => sum + length, 0);
    const demand = { cost: calibrationCells(paths.length) + STEP_COST * steps, home: this.#home };
    return fromHmmer3(await this.threads.call('buildRoundModel', demand, paths, this.#settings, this.withChecksums));
  }
}
