// Several stages joined into one duplex.
import { Duplex } from 'node:stream';
import pumpify from 'pumpify';
import type { Stage } from './stage.js';

type Callback = (error?: Error | null) => void;

/** The stage that is to take an input, if not the first. It may throw. */
type Entry = (input: unknown) => Duplex | undefined;

// The inner stages do the queueing. In object mode, bytes pass as well as records.
const UNQUEUED = { objectMode: true, highWaterMark: 1 };
const Joined = pumpify.ctor({ ...UNQUEUED, autoDestroy: false, destroy: false });

/**
 * pumpify builds on an old copy of Node's streams, which forgets an error once it has emitted it, takes a stream that
 * was destroyed for one that ended, and lacks the iterator helpers. So the world sees a stream of Node's own.
 */
class Composite extends Duplex {
  readonly #joined: Duplex;

  constructor(stages: Duplex[], private readonly entry?: Entry) {
    super(UNQUEUED);
    this.#joined = new Joined(stages)
      .on('data', (output) => this.push(output) || this.#joined.pause())
      .on('end', () => this.push(null))
      .on('error', (error) => this.destroy(error))
      .on('close', () => this.destroy());
    const failed = stages.find((stage) => stage.errored) ?? stages.find((stage) => stage.destroyed);
    if (failed) this.destroy(failed.errored ?? undefined);
  }

  override _write(input: unknown, _encoding: BufferEncoding, done: Callback): void {
    try {
      (this.entry?.(input) ?? this.#joined).write(input, done);
    } catch (error) {
      done(error as Error);
    }
  }

  override _final(done: Callback): void {
    this.#joined.end(done);
  }

  override _read(): void {
    this.#joined.resume();
  }

  override _destroy(error: Error | null, done: Callback): void {
    this.#joined.destroy();
    // pumpify destroys the stages on the next tick.
    process.nextTick(done, error);
  }
}

/** Pipes two or more stages together. An error in one, or destroying the whole, destroys them all. */
export function composite<In, Out>(...stages: Duplex[]): Stage<In, Out> {
  return new Composite(stages);
}

/** The same, where some inputs need not go through the first stages. */
export function compositeWithEntry<In, Out>(stages: Duplex[], entry: Entry): Stage<In, Out> {
  return new Composite(stages, entry);
}
