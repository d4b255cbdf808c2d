// Judges how many threads a pool's work repays. All times are in nanoseconds.
import { availableParallelism } from 'node:os';

/** A thread starts for each such amount of work: more than it takes to start and to compile its code. */
const WORK_PER_THREAD = 130e6;
/** Less work than this is done sooner by the calling thread than by a new one. */
const WORK_WITHOUT_THREADS = 40e6;

export const now = (): number => 1e9 * process.uptime();

export class Workload {
  /** The estimates for the tasks that have been started, and for those that wait. */
  started = 0;
  waiting = 0;
  /** The time that tasks have really taken, as far as it is known. */
  spent = 0;
  /** By owner, the work for which there are no tasks yet. */
  readonly expected = new Map<object, number>();
  #busySince?: number;
  #processors?: number;

  get isTiny(): boolean {
    return this.#total() <= WORK_WITHOUT_THREADS;
  }

  get threadsRepaid(): number {
    return Math.ceil(this.#total() / WORK_PER_THREAD) || 1;
  }

  /** Estimates can be far too low, so time counts as well while all threads are at work and none is starting. */
  observe(busyThreads: number): void {
    const [since, time] = [this.#busySince, now()];
    if (busyThreads > 0 && since !== undefined) {
      this.spent += (time - since) * Math.min(busyThreads, this.#processors ??= availableParallelism());
    }
    this.#busySince = busyThreads > 0 ? time : undefined;
  }

  #total(): number {
    let total = Math.max(this.started, this.spent) + this.waiting;
    for (const cost of this.expected.values()) total += cost;
    return total;
  }
}
