// One worker thread, with the tasks that it has in hand and the values that it keeps.
import { Worker } from 'node:worker_threads';
import { HmmstreamError } from '../../lib/base/errors.js';
import type { Jobs } from './jobs.js';
import type { Reply, Request } from './worker.js';

export interface Task {
  job: keyof Jobs;
  inputs: unknown[];
  /** About how many nanoseconds it takes. */
  cost: number;
  /** Tasks that share this need the same tables, and so go to the thread that first ran one, unless another is idle. */
  home?: { thread?: unknown };
  /** It could keep the calling thread from signals and timers for seconds. */
  mayBeLong?: boolean;
  /** Whoever may cancel it. */
  owner: object;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export interface ThreadEvents {
  /** It has started, or finished a task. */
  onRoom(finished?: Task): void;
  /** It still has its tasks. */
  onDeath(cause: Error | number): void;
}

/**
 * Workers make little garbage, and a small nursery keeps them small. By default each reserves 512 MB of address space
 * for compiled JavaScript, which counts under ulimit -v.
 */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 4, codeRangeSizeMb: 32 };
const MOST_KEPT = 8;

const keptIds = new WeakMap<object, number>();
let lastId = 0;

/** Marks a value that is an argument of many tasks, so that it is posted to each thread once. It must not change. */
export function keptOnThreads<Value extends object>(value: Value): Value {
  keptIds.set(value, ++lastId);
  return value;
}

export class Thread {
  readonly tasks: Task[] = [];
  isReady = false;
  readonly #worker: Worker;
  /** The least recently used first. */
  readonly #kept = new Set<number>();

  constructor({ onRoom, onDeath }: ThreadEvents) {
    this.#worker = new Worker(new URL('worker.js', import.meta.url), { execArgv: [], resourceLimits: RESOURCE_LIMITS });
    this.#worker.on('message', ({ result, refusal }: Reply) => {
      const task = this.tasks.shift();
      this.isReady = true;
      if (refusal) task?.reject(new HmmstreamError(refusal.kind, refusal.reason, refusal.place));
      else task?.resolve(result);
      onRoom(task);
      if (this.tasks.length === 0) this.#worker.unref();
    });
    this.#worker.on('error', onDeath).on('messageerror', onDeath).on('exit', onDeath);
  }

  run(task: Task): void {
    const kept: [number, number][] = [];
    const inputs = task.inputs.map((input, place) => {
      const id = keptIds.get(input as object);
      if (id === undefined) return input;
      kept.push([place, id]);
      return this.#kept.has(id) ? undefined : input;
    });
    try {
      this.#worker.postMessage({ task: { job: task.job, inputs, kept } } satisfies Request);
    } catch (error) {
      return task.reject(error as Error);
    }
    this.tasks.push(task);
    this.#worker.ref();
    for (const [, id] of kept) this.#kept.delete(id);
    for (const [, id] of kept) this.#kept.add(id);
    if (this.#kept.size > MOST_KEPT) this.#forget([...this.#kept][0]);
  }

  forget(value: object): void {
    this.#forget(keptIds.get(value) as number);
  }

  /** Interrupts whatever it is doing. Its events are heard no more. */
  async stop(): Promise<void> {
    this.#worker.removeAllListeners('message').removeAllListeners('messageerror').removeAllListeners('error');
    this.#worker.removeAllListeners('exit').on('error', () => {}).ref();
    await this.#worker.terminate();
  }

  #forget(id: number): void {
    if (this.#kept.delete(id)) this.#worker.postMessage({ forget: id } satisfies Request);
  }
}
