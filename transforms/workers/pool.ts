// Worker threads that start when first needed and never keep an idle process alive.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { HmmstreamError } from '../../lib/base/errors.js';
import { checkNumber } from '../../lib/base/options.js';
import type { ModelGroup } from '../../lib/results/engine.js';
import { buffersOf, type Task } from './tasks.js';
import type { Reply, Request } from './worker.js';

/** Threads that any number of stages can share. */
export interface WorkerPool {
  readonly threads: number;
  /** Stops the threads. Stages that still need them fail. */
  close(): Promise<void>;
}

/** Workers make little garbage, and a small nursery keeps them small. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 4 };

class Thread {
  readonly groups = new Set<number>();
  readonly waiting: { resolve(result: unknown): void; reject(error: Error): void }[] = [];
  readonly #worker: Worker;

  constructor(onDeath: () => void) {
    this.#worker = new Worker(new URL('worker.js', import.meta.url), { execArgv: [], resourceLimits: RESOURCE_LIMITS });
    this.#worker.on('message', ({ result, refusal }: Reply) => {
      const task = this.waiting.shift();
      if (refusal) task?.reject(new HmmstreamError(refusal.kind, refusal.reason, refusal.place));
      else task?.resolve(result);
      if (this.waiting.length === 0) this.#worker.unref();
    });
    const die = (cause: Error | number): void => {
      onDeath();
      const why = typeof cause === 'number' ? `it was stopped, with status ${cause}` : cause.message;
      const error = new HmmstreamError('worker', `a worker thread died: ${why}`, {}, cause);
      for (const { reject } of this.waiting.splice(0)) reject(error);
    };
    this.#worker.on('error', die).on('messageerror', die).on('exit', die);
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

export class Pool implements WorkerPool {
  readonly threads: number;
  readonly #slots: (Thread | undefined)[];
  #closed = false;

  constructor(threads: number) {
    checkNumber('threads', threads, { min: 1, whole: true });
    this.threads = threads;
    this.#slots = Array.from({ length: threads });
  }

  /**
   * Runs a task on the thread in `slot`, or else on the least busy. The task's residues are transferred,
   * unless they are in shared memory. A thread that has died is replaced for later tasks.
   */
  async run(task: Task, group?: ModelGroup, slot = this.#leastBusy()): Promise<unknown> {
    if (this.#closed) throw new HmmstreamError('usage', 'the worker pool has been closed');
    const thread: Thread = this.#slots[slot] ??= new Thread(() => {
      if (this.#slots[slot] === thread) this.#slots[slot] = undefined;
    });
    if (task.kind === 'compare' && group && !thread.groups.has(task.groupId)) {
      thread.send({ type: 'remember', groupId: task.groupId, group });
      thread.groups.add(task.groupId);
    }
    return thread.run(task);
  }

  forget(groupId: number): void {
    for (const thread of this.#slots) if (thread?.groups.delete(groupId)) thread.send({ type: 'forget', groupId });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#slots.map((thread) => thread?.stop()));
  }

  #leastBusy(): number {
    const loads = this.#slots.map((thread) => thread?.waiting.length ?? 0);
    return loads.indexOf(Math.min(...loads));
  }
}

/** A pool for the `pool` option of stages. By default it has a thread for each processor. */
export function createWorkerPool({ threads = availableParallelism() }: { threads?: number } = {}): WorkerPool {
  return new Pool(threads);
}
