// Byte sources, each through a reader of its own, as one stream of records.
import { type Duplex, finished, Readable } from 'node:stream';
import { asIoError } from '../../lib/base/errors.js';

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
  reader.once('close', () => input.destroy());
  return input.pipe(reader);
}

/** A source is opened only when its records are wanted, and closed when the stream is destroyed. */
export function readFrom(sources: readonly Source[]): Readable {
  let current: Duplex | undefined;
  async function* records(): AsyncGenerator<unknown> {
    for (const source of sources) yield* current = connect(source);
  }
  const joined = Readable.from(records(), { highWaterMark: 1 });
  // A generator cannot be stopped while it waits, so on an idle pipe its source has to be closed under it.
  const stopGenerator = joined._destroy.bind(joined);
  joined._destroy = (error, done): void => {
    current?.destroy();
    stopGenerator(error, () => done(error));
  };
  return joined;
}

/** Stops reading once the first record has come. There must be one. */
export function firstRecord<T>(records: Readable): Promise<T> {
  return records.find(() => true) as Promise<T>;
}
