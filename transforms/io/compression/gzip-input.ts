// The two ways in which large gzip reaches the threads: as a file, which they read for themselves, or as a stream.
import { closeSync, openSync, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { inFile } from '../../../lib/base/errors.js';
import { compressionOf } from '../../../lib/formats/signatures.js';
import { type ThreadOptions, Threads } from '../../threads/threads.js';
import { type FileRange, readAddress, sliceAddress } from '../address.js';
import type { AccessPoint } from './access-points.js';
import { fileSource, StreamSource } from './gzip-sources.js';
import { inflateOnThreads } from './gzip-threads.js';
import { gunzipStage } from './gzip.js';

/** zlib is done with this much before a thread would have started. */
const SMALL_BYTES = 2 ** 20;
/** How long a stream may take to show that it is small. */
const LINGER_MILLISECONDS = 10;

/** A reader uses threads only if it is told to, since it cannot know how many the stages after it have. */
export const hasThreads = ({ threads = 0, pool }: ThreadOptions): boolean => (pool?.threads ?? threads) > 0;

async function endsSoon(source: StreamSource): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const lingered = new Promise((resolve) => timer = setTimeout(resolve, LINGER_MILLISECONDS));
  await Promise.race([source.waitForMore(SMALL_BYTES), lingered]).finally(() => clearTimeout(timer));
  return source.isWhole && source.length <= SMALL_BYTES;
}

/** Gives lent chunks. */
export async function* inflateStream(input: AsyncIterator<Buffer>, threads: Threads): AsyncGenerator<Buffer> {
  const source = new StreamSource(input);
  if (await endsSoon(source)) {
    const bytes = Buffer.concat(source.bytes(0, source.length));
    source.close();
    return yield* pipeline([bytes], gunzipStage(), () => {});
  }
  yield* inflateOnThreads(source, threads);
  source.close();
}

export interface GzipFileOptions extends ThreadOptions {
  /** What errors call the file. */
  file?: string;
  /** Only our own inflater has access points, so then it is used even without threads. */
  needsAccessPoints?: boolean;
  /** Told of the compressed bytes as they are used up. */
  onBytes?(count: number): void;
}

const isLargeGzip = (range: FileRange): boolean =>
  range.length > SMALL_BYTES && compressionOf(readAddress(sliceAddress(range, 0, 2))) === 'gzip';

function openLargeGzip(path: string | URL): FileRange | undefined {
  let descriptor: number | undefined;
  try {
    const status = statSync(path);
    if (!status.isFile() || status.size <= SMALL_BYTES) return undefined;
    const range = { descriptor: descriptor = openSync(path, 'r'), start: 0, length: status.size };
    if (isLargeGzip(range)) return range;
  } catch {
    // What is wrong with the file shows when it is read as a stream.
  }
  if (descriptor !== undefined) closeSync(descriptor);
  return undefined;
}

/** The text of a large gzip file, in lent chunks. Undefined for any other input, or if zlib is to inflate it. */
export function inflateFile(
  file: string | URL | FileRange | undefined, options: GzipFileOptions, from?: AccessPoint,
): Readable | undefined {
  if (file === undefined || !(hasThreads(options) || options.needsAccessPoints)) return undefined;
  const isPath = typeof file === 'string' || file instanceof URL;
  const range = isPath ? openLargeGzip(file) : isLargeGzip(file) && file;
  if (!range) return undefined;
  const threads = new Threads(options);
  const chunks = inflateOnThreads(fileSource(range, options.onBytes), threads, undefined, from);
  return new Readable({
    objectMode: true,
    highWaterMark: 0,
    read() {
      const fail = (error: Error): unknown => this.destroy(inFile(error, options.file));
      chunks.next().then(({ done, value }) => this.push(done ? null : value), fail);
    },
    destroy(error, done) {
      threads.close().then(() => isPath && closeSync(range.descriptor)).then(() => done(error), done);
    },
  });
}
