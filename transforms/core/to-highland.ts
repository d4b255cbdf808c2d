// A Highland stream that stops its source when its consumer stops. Highland 2 only pauses it, and tells nobody.
import { errorMonitor } from 'node:events';
import { Stream } from 'node:stream';
import highland from 'highland';

type HighlandStream = Highland.Stream<unknown> & {
  /** Highland's own list of what to call when the stream ends or is destroyed. */
  _destructors: (() => void)[];
};
type Method = (this: HighlandStream, ...parameters: unknown[]) => unknown;

interface Tie {
  stop(): void;
  openForks: number;
}

const ties = new WeakMap<object, Tie>();
const plainMethods: Record<string, Method> = Object.getPrototypeOf(highland());

/** Returns the function that closes the fork, which would otherwise hold the other forks back. */
function openFork(source: Tie, fork: HighlandStream): () => void {
  source.openForks++;
  return () => {
    fork.destroy();
    if (--source.openForks === 0) source.stop();
  };
}

/** Passes a stream's tie on to what each of its methods returns, and so along a whole chain of calls. */
function passingTieOn(name: string): Method {
  return function (...parameters) {
    const result = plainMethods[name].apply(this, parameters);
    const source = ties.get(this) as Tie;
    if (result instanceof Stream) {
      result.once('close', source.stop);
    } else if (highland.isStream(result) && !ties.has(result)) {
      tie(result as HighlandStream, name === 'fork' ? openFork(source, result as HighlandStream) : source.stop);
    }
    return result;
  };
}

/** Leaving the loop stops the source. */
async function* valuesOf(this: HighlandStream): AsyncGenerator<unknown> {
  try {
    for (;;) {
      const value = await new Promise((resolve, reject) => {
        this.pull((error, next) => (error ? reject(error) : resolve(next)));
      });
      if (value === highland.nil) return;
      yield value;
    }
  } finally {
    this.destroy();
  }
}

// An observer may leave without stopping the source, so what `observe` returns is not tied.
const tiedMethods = Object.assign(Object.create(plainMethods), Object.fromEntries(Object.keys(plainMethods)
  .filter((name) => !name.startsWith('_') && name !== 'observe')
  .map((name) => [name, passingTieOn(name)])), { [Symbol.asyncIterator]: valuesOf }) as object;

function tie(stream: HighlandStream, onStop: () => void): void {
  let stopped = false;
  const stop = (): void => {
    if (stopped) return;
    stopped = true;
    onStop();
  };
  ties.set(stream, { stop, openForks: 0 });
  Object.setPrototypeOf(stream, tiedMethods);
  stream._destructors.push(stop);
  stream.on(errorMonitor, stop);
}

/**
 * `stop` is called once: when the stream, or one made from it, ends, is destroyed, emits an error,
 * or loses the Node stream that it feeds. A forked stream goes on until each fork has stopped.
 */
export function toHighland<T>(records: AsyncIterator<T>, stop: () => void): Highland.Stream<T> & AsyncIterable<T> {
  let ended = false;
  const stream = highland<T>((push, next) => {
    const pass = (error: Error | null, record?: T): void => {
      if (!ended) push(error, record);
      if (!ended) next();
    };
    const finish = (): unknown => ended || push(null, highland.nil);
    // Consumers run outside the promise, so that what they throw is not taken for a failure of the source.
    records.next().then(
      ({ done, value }) => (done ? process.nextTick(finish) : process.nextTick(pass, null, value)),
      (error: Error) => process.nextTick(pass, error),
    );
  });
  (stream as HighlandStream)._destructors.push(() => ended = true);
  tie(stream as HighlandStream, stop);
  return stream as Highland.Stream<T> & AsyncIterable<T>;
}
