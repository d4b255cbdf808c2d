// Byte sources, each through a reader of its own, as one stream of records.
import { type Duplex, finished, Readable } from 'node:stream';
import { asIoError } from '../../lib/base/errors.js';
import { TAKES_LENT_CHUNKS } from './lent-chunks.js';

export interface Source {
  /** What an error in reading calls it. */
  file?: string;
  open(): Readable;
  reader(): Duplex;
}

function connect(source: Source): Duplex {
  const reader = source.reader();
  const input = source.open();
  finished(input, { writable: false }, (error) => error && reader.destroy(asIoError(error, 'read', source.file)));
  reader.once('close', () => input.destroy()).once(TAKES_LENT_CHUNKS, () => input.emit(TAKES_LENT_CHUNKS));
  return input.pipe(reader);
}

/**
 * The records of a generator, each made only when it is asked for, since it may be a chromosome. The generator opens
 * its sources through `read`: it cannot be stopped while it waits, so on an idle pipe they are closed under it.
 */
export function onDemand(records: (read: (source: Source) => Readable) => AsyncIterator<unknown>): Readable {
  let current: Duplex | undefined;
  const iterator = records((source) => {
    if (stream.destroyed) throw new Error('the stream has been destroyed');
    return current = connect(source);
  });
  const stream: Readable = new Readable({
    objectMode: true,
    highWaterMark: 0,
    read() {
      iterator.next().then(({ done, value }) => this.push(done ? null : value), (error: Error) => this.destroy(error));
    },
    destroy(error, done) {
      current?.destroy();
      iterator.return?.().catch(() => {});
      done(error);
    },
  });
  return stream;
}

/** A source is opened only when its records are wanted, and closed when the stream is destroyed. */
export function readFrom(sources: readonly Source[]): Readable {
  return onDemand(async function* (read) {
    for (const source of sources) yield* read(source);
  });
}

/** Stops reading once the first record has come. There must be one. */
export function firstRecord<T>(records: Readable): Promise<T> {
  return records.find(() => true) as Promise<T>;
}
