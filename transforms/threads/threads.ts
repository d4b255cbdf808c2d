// One stage's access to threads. Stages that ask for as many share one pool, which ends with the last of them.
import { checkNumber } from '../../lib/base/options.js';
import type { Jobs } from './jobs.js';
import { useChosenKernels } from './kernel-choice.js';
import { Pool, type WorkerPool } from './pool.js';
import { dropSpareMemory } from './shared-memory.js';
import { defaultThreadCount } from './thread-count.js';
import type { Task } from './thread.js';

export interface ThreadOptions {
  /** The most worker threads; one for each processor by default. With 0, or for a tiny job, none starts. */
  threads?: number;
  /** Threads that outlast the stage, in place of those. */
  pool?: WorkerPool;
}

/** A task's `cost`, or that and more. */
export type Demand = number | Pick<Task, 'cost' | 'home' | 'mayBeLong'>;

/** Tasks under way for each thread: enough that a worker has the next at hand while the main thread is busy. */
const TASKS_PER_THREAD = 4;

/** By their number of threads. */
const sharedPools = new Map<number, { pool: Pool; users: Set<Threads> }>();

export class Threads {
  readonly count: number;
  /** How many tasks to keep under way. */
  readonly capacity: number;
  #pool?: Pool;
  #isClosed = false;

  constructor({ threads = defaultThreadCount(), pool }: ThreadOptions = {}) {
    checkNumber('threads', threads, { min: 0, whole: true });
    useChosenKernels();
    this.count = pool?.threads ?? threads;
    this.capacity = Math.max(TASKS_PER_THREAD * this.count, 1);
    this.#pool = pool as Pool | undefined;
  }

  /** Calls one of the jobs, with copies of the inputs. After `close`, a call never settles. */
  call<Name extends keyof Jobs>(
    job: Name, demand: Demand, ...inputs: Parameters<Jobs[Name]>
  ): Promise<ReturnType<Jobs[Name]>> {
    return new Promise((resolve, reject) => {
      const task = { ...(typeof demand === 'number' ? { cost: demand } : demand), job, inputs, owner: this };
      if (!this.#isClosed) this.#join().add({ ...task, resolve: resolve as Task['resolve'], reject });
    });
  }

  /**
   * Tells how many nanoseconds of work are still to be asked for, so that threads start in time. Even with 0, the
   * threads that others start then last until `close`.
   */
  expect(cost: number): void {
    if (!this.#isClosed) this.#join().expect(this, cost);
  }

  /** Frees the threads' copies of a value that they keep. */
  forget(value: object): void {
    this.#pool?.forget(value);
  }

  /** Drops the tasks that are left. Once it resolves, none of them is running. */
  async close(): Promise<void> {
    const shared = sharedPools.get(this.count);
    this.#isClosed = true;
    if (!shared?.users.delete(this) || shared.users.size > 0) return this.#pool?.cancel(this);
    sharedPools.delete(this.count);
    if (sharedPools.size === 0) dropSpareMemory();
    await shared.pool.close();
  }

  #join(): Pool {
    if (this.#pool) return this.#pool;
    const shared = sharedPools.get(this.count) ?? { pool: new Pool(this.count, true), users: new Set() };
    sharedPools.set(this.count, shared);
    shared.users.add(this);
    return this.#pool = shared.pool;
  }
}

/** Keeps threads, once they have started, for all the stages that `work` runs one after another. */
export async function withThreads<Result>(
  options: ThreadOptions, work: (threads: Threads) => Promise<Result>,
): Promise<Result> {
  const threads = new Threads(options);
  threads.expect(0);
  try {
    return await work(threads);
  } finally {
    await threads.close();
  }
}
