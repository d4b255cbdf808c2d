// Worker threads that start when first needed and never keep an idle process alive.
import { Worker } from 'node:worker_threads';
import { HmmstreamError } from '../../lib/base/errors.js';
import { checkNumber } from '../../lib/base/options.js';
import type { ProfileBlock } from '../../lib/results/engine.js';
import { defaultThreadCount } from './thread-count.js';
import { buffersOf, type Task } from './tasks.js';
import type { Reply, Request } from './worker.js';

/** Threads that any number of stages can share. */
export interface WorkerPool {
  readonly threads: number;
  /** Stops the threads. Stages that still need them fail. */
  close(): Promise<void>;
}

/**
 * Workers make little garbage, and a small nursery keeps them small. By default each reserves 512 MB of address space
 * for compiled JavaScript, which counts under ulimit -v.
 */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 4, codeRangeSizeMb: 32 };

const closedPool = (): Error => new HmmstreamError('usage', 'the worker pool has been closed');

class Thread {
  /** The groups whose tables it holds. */
  readonly groups = new Set<Placement>();
  readonly waiting: { resolve(result: unknown): void; reject(error: Error): void }[] = [];
  readonly #worker: Worker;

  constructor(onRoom: () => void, onDeath: () => void) {
    this.#worker = new Worker(new URL('worker.js', import.meta.url), { execArgv: [], resourceLimits: RESOURCE_LIMITS });
    this.#worker.on('message', ({ result, refusal }: Reply) => {
      const task = this.waiting.shift();
      if (refusal) task?.reject(new HmmstreamError(refusal.kind, refusal.reason, refusal.place));
      else task?.resolve(result);
      onRoom();
      if (this.waiting.length === 0) this.#worker.unref();
    });
    const die = (cause: Error | number): void => {
      onDeath();
      const why = typeof cause === 'number' ? `it was stopped, with status ${cause}` : cause.message;
      const error = new HmmstreamError('worker', `a worker thread died: ${why}`, {}, cause);
      for (const { reject } of this.waiting.splice(0)) reject(error);
      onRoom();
    };
    this.#worker.on('error', die).on('messageerror', die).on('exit', die).unref();
  }

  send(request: Request, transfer?: ArrayBuffer[]): void {
    this.#worker.postMessage(request, transfer);
  }

  run(task: Task): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.send({ type: 'task', task }, buffersOf(task));
      this.waiting.push({ resolve, reject });
      this.#worker.ref();
    });
  }

  async stop(): Promise<void> {
    // A reply that is already on its way must not release the process before the thread has ended.
    this.#worker.removeAllListeners('message').ref();
    await this.#worker.terminate();
  }
}

/** A thread has this many tasks of searches in hand, so that it never waits for the main thread to send the next. */
const TASKS_IN_HAND = 2;

/** A group of models, as the pool places it. */
export interface Placement {
  groupId: number;
  group: ProfileBlock;
  nodes: number;
  /** A thread that holds the tables of this many nodes takes on no group that another thread holds. */
  nodesPerThread: number;
  holders: number;
  /** The nodes that each thread holds for this group's search. */
  held: Map<unknown, number>;
}

interface Queued {
  placement: Placement;
  task: Task;
  resolve(result: Promise<unknown>): void;
}

export class Pool implements WorkerPool {
  readonly threads: number;
  readonly #running: Thread[] = [];
  #queue: Queued[] = [];
  #closed = false;

  constructor(threads: number) {
    checkNumber('threads', threads, { min: 1, whole: true });
    this.threads = threads;
  }

  /** Runs a task on the least busy thread. */
  async run(task: Task): Promise<unknown> {
    if (this.#closed) throw closedPool();
    const [thread] = this.#byLoad();
    return (thread ?? this.#start()).run(task);
  }

  /**
   * Runs a task that needs a group's tables, once a thread is nearly free. Threads keep to the groups that they hold,
   * and take on another only when they would otherwise go idle. So costly models leave no thread waiting, and yet
   * a library's tables exist little more than once.
   */
  async runWith(placement: Placement, task: Task): Promise<unknown> {
    if (this.#closed) throw closedPool();
    return new Promise((resolve) => {
      this.#queue.push({ placement, task, resolve });
      this.#handOut();
    });
  }

  /** Starts threads ahead of the tasks that will need them. */
  warm(threads: number): void {
    while (!this.#closed && this.#running.length < Math.min(threads, this.threads)) this.#start();
  }

  /** Frees a group's tables. Its tasks that have not been handed out never will be. */
  forget(placement: Placement): void {
    const { groupId } = placement;
    this.#queue = this.#queue.filter((queued) => queued.placement !== placement);
    for (const thread of this.#running) if (thread.groups.delete(placement)) thread.send({ type: 'forget', groupId });
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const { resolve } of this.#queue.splice(0)) resolve(Promise.reject(closedPool()));
    await Promise.all(this.#running.map((thread) => thread.stop()));
  }

  /** A thread that has died is replaced for later tasks. */
  #start(): Thread {
    const thread: Thread = new Thread(() => this.#handOut(), () => {
      if (this.#running.includes(thread)) this.#running.splice(this.#running.indexOf(thread), 1);
      for (const placement of thread.groups) placement.holders--;
      thread.groups.clear();
    });
    this.#running.push(thread);
    return thread;
  }

  /** The threads, least busy first. While another may start, undefined stands for it in place of the busy ones. */
  #byLoad(): (Thread | undefined)[] {
    const threads = this.#running.toSorted((a, b) => a.waiting.length - b.waiting.length);
    if (threads.length === this.threads) return threads;
    return [...threads.filter(({ waiting }) => waiting.length === 0), undefined];
  }

  #handOut(): void {
    while (this.#queue.length > 0 && this.#handOutOne());
  }

  #handOutOne(): boolean {
    for (const candidate of this.#byLoad()) {
      if (candidate && candidate.waiting.length >= TASKS_IN_HAND) return false;
      const chosen = candidate ? this.#choose(candidate) : 0;
      if (chosen < 0) continue;
      const [{ placement, task, resolve }] = this.#queue.splice(chosen, 1);
      resolve(this.#runOn(candidate, placement, task));
      return true;
    }
    return false;
  }

  /** The place in the queue of the task that a thread should take, or −1. */
  #choose(thread: Thread): number {
    const own = this.#queue.findIndex(({ placement }) => placement.holders === 0 || thread.groups.has(placement));
    if (own >= 0 || thread.waiting.length > 0) return own;
    return this.#queue.findIndex(({ placement: { held, nodesPerThread } }) => (held.get(thread) ?? 0) < nodesPerThread);
  }

  async #runOn(candidate: Thread | undefined, placement: Placement, task: Task): Promise<unknown> {
    const { groupId, group, nodes, held } = placement;
    const thread = candidate ?? this.#start();
    if (!thread.groups.has(placement)) {
      thread.send({ type: 'remember', groupId, group });
      thread.groups.add(placement);
      placement.holders++;
      held.set(thread, (held.get(thread) ?? 0) + nodes);
    }
    return thread.run(task);
  }
}

/** A pool for the `pool` option of stages. By default it has a thread for each processor. */
export function createWorkerPool({ threads = defaultThreadCount() }: { threads?: number } = {}): WorkerPool {
  return new Pool(threads);
}
