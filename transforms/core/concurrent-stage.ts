// A stage that has several jobs under way at once and gives their results in input order.
import type { TransformCallback } from 'node:stream';
import { GeneratorStage, type Output, type Stage, type Steps } from './stage.js';

export type Job<Out> = Promise<Output<Out>>;
/** Output that needs no work only waits its turn. If it is a generator, that is when it runs. */
export type Step<Out> = Job<Out> | Output<Out>;

/** An output of no records, which has `act` called when its turn comes. */
export function onDelivery(act: () => void): Iterable<never> {
  return {
    [Symbol.iterator]() {
      act();
      return [][Symbol.iterator]();
    },
  };
}

export interface ConcurrentSteps<In, Out> extends Omit<Steps<In, Out>, 'transform'> {
  /** The most steps that may be running, or finished and unread. */
  limit: number;
  /** Another limit for the steps of this input: lower, say, if it takes much memory. It is asked before each step. */
  limitFor?(input: In): number | undefined;
  /** The jobs for one input. Write it as a generator: each job is asked for only when there is room for it. */
  start(input: In): Iterable<Step<Out>>;
  /** Jobs that can start only when the input has ended. `flush` follows once every job is done. */
  startLast?(): Iterable<Step<Out>>;
}

class ConcurrentStage<In, Out> extends GeneratorStage<In, Out> {
  readonly #steps: ConcurrentSteps<In, Out>;
  readonly #jobs: Step<Out>[] = [];
  /** Called each time a job's results have left. */
  #onRoom?: () => void;

  constructor(steps: ConcurrentSteps<In, Out>) {
    super({ queue: 1, ...steps, transform: () => undefined });
    this.#steps = steps;
  }

  override _transform(input: In, _encoding: BufferEncoding, done: TransformCallback): void {
    this.#startAll(() => this.#steps.start(input), done, () => this.#steps.limitFor?.(input));
  }

  override _flush(done: TransformCallback): void {
    this.#startAll(() => this.#steps.startLast?.() ?? [], () => {
      this.#onRoom = () => {
        if (this.#jobs.length === 0) super._flush(done);
      };
      this.#onRoom();
    });
  }

  #startAll(produce: () => Iterable<Step<Out>>, done: () => void, limit?: () => number | undefined): void {
    let jobs: Iterator<Step<Out>> | undefined;
    this.#onRoom = () => {
      try {
        jobs ??= produce()[Symbol.iterator]();
        for (;;) {
          if (this.#jobs.length >= (limit?.() ?? this.#steps.limit)) return;
          const next = jobs.next();
          if (next.done) break;
          this.#enqueue(next.value);
        }
      } catch (error) {
        this.destroy(error as Error);
        return;
      }
      this.#onRoom = undefined;
      done();
    };
    this.#onRoom();
  }

  #enqueue(job: Step<Out>): void {
    if (job instanceof Promise) job.catch((error: Error) => this.destroy(error));
    if (this.#jobs.push(job) === 1) this.#deliverFirst();
  }

  #deliverFirst(): void {
    const delivered = (error?: Error): void => {
      if (error) this.destroy(error);
      if (this.destroyed) return;
      this.#jobs.shift();
      if (this.#jobs.length > 0) this.#deliverFirst();
      this.#onRoom?.();
    };
    Promise.resolve(this.#jobs[0])
      .then((outputs) => this.destroyed || this.pushAll(() => outputs, delivered), delivered);
  }
}

export function createConcurrentStage<In, Out>(steps: ConcurrentSteps<In, Out>): Stage<In, Out> {
  return new ConcurrentStage(steps);
}
