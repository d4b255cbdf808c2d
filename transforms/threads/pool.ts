// Worker threads that start as the work repays them, take tasks from one queue, and never keep an idle process alive.
import { HmmstreamError } from '../../lib/base/errors.js';
import { checkNumber } from '../../lib/base/options.js';
import { readSystemFile } from '../../lib/base/system-file.js';
import { runJob } from './jobs.js';
import { defaultThreadCount } from './thread-count.js';
import { type Task, Thread } from './thread.js';
import { now, Workload } from './workload.js';

/** Threads that any number of stages can share. */
export interface WorkerPool {
  readonly threads: number;
  /** Stops the threads. Stages that still need them fail. */
  close(): Promise<void>;
}

/** A thread has its next task in hand, so that it never waits for the main thread; but not the last few tasks. */
const TASKS_IN_HAND = 2;
/** How often a pool with waiting tasks looks at the time that they really take. */
const REVIEW_MS = 50;
/** How long a cancelled task may run on before its thread is stopped. */
const GRACE_MS = 200;
/** The descriptors that a thread opens for itself, and those that are left for files. */
const DESCRIPTORS = { perThread: 5, spare: 40 };

const closedPool = (): Error => new HmmstreamError('usage', 'the worker pool has been closed');

function threadsThatCanOpen(): number {
  const limit = Number(/^Max open files +(\d+)/m.exec(readSystemFile('/proc/self/limits'))?.[1] ?? Infinity);
  return Math.max(Math.floor((limit - DESCRIPTORS.spare) / DESCRIPTORS.perThread), 0);
}

const isRefusedStart = (cause: unknown): boolean =>
  /^(ERR_WORKER_INIT_FAILED|EAGAIN|EMFILE|ENFILE)$/.test((cause as NodeJS.ErrnoException).code ?? '');

export class Pool implements WorkerPool {
  readonly #running = new Set<Thread>();
  readonly #workload = new Workload();
  #queue: Task[] = [];
  /** Fewer than `threads` if the system refuses more. */
  #most?: number;
  #isDue = false;
  #review?: NodeJS.Timeout;
  #closed = false;

  /** With `lendsCaller`, the calling thread does a tiny amount of work itself. With no threads it does nearly all. */
  constructor(readonly threads: number, private readonly lendsCaller: boolean) {}

  add(task: Task): void {
    if (this.#closed) return task.reject(closedPool());
    this.#queue.push(task);
    this.#workload.waiting += task.cost;
    this.#attendSoon();
  }

  /** Tells of work for which there are no tasks yet, so that threads start in time for it. */
  expect(owner: object, cost: number): void {
    const workload = this.#workload;
    if (cost > 0) workload.expected.set(owner, cost);
    else workload.expected.delete(owner);
    if (cost > 0 && this.threads > 0 && !workload.isTiny && !this.#closed) this.#grow(Infinity);
  }

  forget(value: object): void {
    for (const thread of this.#running) thread.forget(value);
  }

  /** Drops an owner's tasks, which then never settle. Resolves when none of them is running. */
  async cancel(owner: object): Promise<void> {
    this.expect(owner, 0);
    for (const { cost } of this.#queue.filter((task) => task.owner === owner)) this.#workload.waiting -= cost;
    this.#queue = this.#queue.filter((task) => task.owner !== owner);
    const busy = (): Thread[] => [...this.#running].filter(({ tasks }) => tasks.some((task) => task.owner === owner));
    if (busy().length === 0) return;
    await new Promise((resolve) => setTimeout(resolve, GRACE_MS));
    await Promise.all(busy().map((thread) => {
      this.#remove(thread, thread.tasks.filter((task) => task.owner !== owner));
      return thread.stop();
    }));
  }

  async close(): Promise<void> {
    const threads = [...this.#running];
    this.#closed = true;
    this.#running.clear();
    clearTimeout(this.#review);
    for (const task of [...threads.flatMap(({ tasks }) => tasks), ...this.#queue.splice(0)]) task.reject(closedPool());
    await Promise.all(threads.map((thread) => thread.stop()));
  }

  /** Until the event loop turns, more tasks may come, and show how much work there is. */
  #attendSoon(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    setImmediate(() => {
      this.#isDue = false;
      this.#attend();
    });
  }

  #attend(): void {
    if (this.#queue.length > 0 && this.#isForCaller(this.#queue[0])) return this.#runHere();
    this.#handOut();
    if (this.#running.size >= (this.#most ?? Infinity)) return;
    const ready = [...this.#running].filter(({ isReady }) => isReady).length;
    this.#workload.observe(this.#queue.length > 0 && ready === this.#running.size ? ready : 0);
    if (this.#queue.length === 0) return;
    this.#grow(ready + this.#queue.length);
    this.#review ??= setTimeout(() => {
      this.#review = undefined;
      this.#attend();
    }, REVIEW_MS).unref();
  }

  #isForCaller({ mayBeLong }: Task): boolean {
    if (this.#running.size > 0) return false;
    return this.#most === 0 || (this.lendsCaller && !mayBeLong && (this.threads === 0 || this.#workload.isTiny));
  }

  #take(place: number): Task {
    const [task] = this.#queue.splice(place, 1);
    this.#workload.waiting -= task.cost;
    this.#workload.started += task.cost;
    return task;
  }

  #runHere(): void {
    const task = this.#take(0);
    const start = now();
    try {
      task.resolve(runJob(task.job, task.inputs));
    } catch (error) {
      task.reject(error as Error);
    }
    this.#workload.spent += now() - start;
    if (this.#queue.length > 0) this.#attendSoon();
  }

  #handOut(): void {
    for (let inHand = 0; inHand < TASKS_IN_HAND; inHand++) {
      for (const thread of [...this.#running]) {
        if (this.#queue.length <= inHand * (this.#running.size - 1)) return;
        if (!thread.isReady || thread.tasks.length !== inHand) continue;
        const own = this.#queue.findIndex(({ home }) => (home?.thread ?? thread) === thread);
        if (own < 0 && inHand > 0) continue;
        const task = this.#take(Math.max(own, 0));
        if (task.home) task.home.thread ??= thread;
        thread.run(task);
        // Idle threads take turns.
        this.#running.delete(thread);
        this.#running.add(thread);
      }
    }
  }

  /** Even a pool of no threads has one for a task that may be long, so that it can be interrupted. */
  #grow(useful: number): void {
    this.#most ??= Math.min(Math.max(this.threads, 1), threadsThatCanOpen());
    const wanted = Math.min(this.#workload.threadsRepaid, useful);
    while (this.#running.size < Math.min(wanted, this.#most)) this.#start();
    if (this.#most === 0) this.#attendSoon();
  }

  #start(): void {
    try {
      const thread: Thread = new Thread({
        onRoom: () => this.#attend(),
        onDeath: (cause) => this.#running.has(thread) && this.#bury(thread, cause),
      });
      this.#running.add(thread);
    } catch (error) {
      if (!isRefusedStart(error)) throw error;
      this.#most = this.#running.size;
    }
  }

  /** A thread that could not start leaves its work to the others. One that has died is replaced for later tasks. */
  #bury(thread: Thread, cause: Error | number): void {
    this.#remove(thread, []);
    if (!thread.isReady && isRefusedStart(cause)) {
      this.#most = this.#running.size;
      return;
    }
    const why = typeof cause === 'number' ? `it was stopped, with status ${cause}` : cause.message;
    const lost = thread.isReady || this.#queue.length === 0 ? thread.tasks.splice(0) : [this.#take(0)];
    for (const { reject } of lost) reject(new HmmstreamError('worker', `a worker thread died: ${why}`, {}, cause));
  }

  #remove(thread: Thread, again: Task[]): void {
    this.#running.delete(thread);
    this.#queue.unshift(...again);
    for (const { cost } of again) this.#workload.waiting += cost;
    this.#attendSoon();
  }
}

/** A pool for the `pool` option of stages. By default it has a thread for each processor. */
export function createWorkerPool({ threads = defaultThreadCount() }: { threads?: number } = {}): WorkerPool {
  checkNumber('threads', threads, { min: 1, whole: true });
  return new Pool(threads, false);
}
