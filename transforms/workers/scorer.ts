// One stage's access to the kernels: decides whether a task runs here or on a worker, and owns what it starts.
import { availableParallelism } from 'node:os';
import { checkNumber } from '../../lib/base/options.js';
import { checkScorable } from '../../lib/hmmer2/model/profile.js';
import type { Model } from '../../lib/model/model.js';
import type { DomainPath } from '../../lib/model/path.js';
import type { Findings, ModelGroup } from '../../lib/results/engine.js';
import type { Residues } from '../../lib/sequences/batch.js';
import { useChosenKernels } from '../kernel-choice.js';
import { Pool, type WorkerPool } from './pool.js';
import { type Jobs, type Task, TaskRunner } from './tasks.js';

export interface ThreadOptions {
  /** Worker threads for this stage; one for each processor by default. With 0, or for a tiny job, none starts. */
  threads?: number;
  /** Threads shared with other stages, in place of its own. */
  pool?: WorkerPool;
}

/** Fewer cells than this take less time than starting a worker does. */
const INLINE_CELLS = 2 ** 25;
/** Jobs in flight for each thread: enough that a worker has the next at hand while the main thread is busy. */
const JOBS_PER_THREAD = 4;

let groupsMade = 0;
/** Shared, so that many small searches do not each make their own kernels. */
let inlineRunner: TaskRunner | undefined;

/** A copy that can be given to a worker. */
const detached = ({ residues, offsets }: Residues): Residues => ({
  residues: residues.buffer instanceof SharedArrayBuffer ? residues : new Uint8Array(residues),
  offsets: offsets.slice(),
});

export class Scorer {
  readonly threads: number;
  /** How many jobs to keep in flight. */
  readonly capacity: number;
  readonly #groupIds = new Map<ModelGroup, number>();
  readonly #ownsPool: boolean;
  #pool?: Pool;
  #inlineCells = 0;

  constructor({ threads = availableParallelism(), pool }: ThreadOptions = {}) {
    checkNumber('threads', threads, { min: 0, whole: true });
    useChosenKernels();
    this.threads = pool?.threads ?? threads;
    this.capacity = Math.max(JOBS_PER_THREAD * this.threads, 1);
    this.#pool = pool as Pool | undefined;
    this.#ownsPool = !pool;
  }

  /** Calls one of the jobs, with copies of the inputs. `cells` is about how much work it is. */
  async call<Name extends keyof Jobs>(
    name: Name, cells: number, ...inputs: Parameters<Jobs[Name]>
  ): Promise<ReturnType<Jobs[Name]>> {
    return await this.#run({ kind: 'job', name, inputs }, cells) as ReturnType<Jobs[Name]>;
  }

  /** Viterbi scores for a histogram; −Infinity where no path exists. */
  async binnedScores(model: Model, batch: Residues): Promise<Float64Array> {
    checkScorable(model);
    return this.call('binnedScores', model.length * batch.residues.length, model, detached(batch));
  }

  /** Each sequence's domains, with their wings restored; none where no path exists. */
  async paths(model: Model, batch: Residues): Promise<DomainPath[][]> {
    checkScorable(model);
    return this.call('paths', model.length * batch.residues.length, model, detached(batch));
  }

  /** Takes the batch's residues, unless they are in shared memory. `slot` ties the group to one thread. */
  async compare(
    group: ModelGroup, nodes: number, batch: Residues, indexes: Float64Array, slot?: number,
  ): Promise<Findings> {
    const groupId = this.#groupIds.get(group) ?? groupsMade++;
    this.#groupIds.set(group, groupId);
    const cells = nodes * batch.residues.length;
    return await this.#run({ kind: 'compare', groupId, batch, indexes }, cells, group, slot) as Findings;
  }

  async close(): Promise<void> {
    for (const groupId of this.#groupIds.values()) {
      inlineRunner?.forget(groupId);
      this.#pool?.forget(groupId);
    }
    if (this.#ownsPool) await this.#pool?.close();
  }

  #run(task: Task, cells: number, group?: ModelGroup, slot?: number): unknown {
    this.#inlineCells += cells;
    if (this.threads > 0 && this.#inlineCells > INLINE_CELLS) this.#pool ??= new Pool(this.threads);
    if (this.#pool) return this.#pool.run(task, group, slot);
    inlineRunner ??= new TaskRunner();
    if (task.kind === 'compare' && group) inlineRunner.remember(task.groupId, group);
    return inlineRunner.run(task);
  }
}
