// Undoes the compression that the content shows. Each decompressor but gzip's is loaded only when it is needed.
import { Duplex, PassThrough } from 'node:stream';
import { type Compression, compressionOf, isBgzf, showsSignature } from '../../lib/formats/signatures.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';
import { hasThreads, inflateStream } from './compression/gzip-input.js';
import { gunzipStage } from './compression/gzip.js';

type Decompressor = (input: AsyncIterableIterator<Buffer>) => AsyncGenerator<Uint8Array>;

const DECOMPRESSORS: Record<Exclude<Compression, 'gzip'> | 'bgzf', () => Promise<Decompressor>> = {
  bgzf: async () => (await import('./compression/bgzf.js')).inflateBgzf,
  bzip2: async () => (await import('./compression/bzip2.js')).decompressBzip2,
  xz: async () => (await import('./compression/xz.js')).decompressXz,
  zstd: async () => (await import('./compression/zstd.js')).decompressZstd,
};

/** Enough to tell BGZF from other gzip. */
const HEAD_BYTES = 18;

function asStage(load: () => Promise<Decompressor>, close = async (): Promise<void> => {}): Duplex {
  const input = new PassThrough();
  const output = (async function* () {
    for await (const bytes of (await load())(input[Symbol.asyncIterator]())) if (bytes.length > 0) yield bytes;
  })();
  return new Duplex({
    write: (chunk: Buffer, _encoding, done) => void input.write(chunk, done),
    final: (done) => void input.end(done),
    read() {
      output.next().then(({ done, value }) => this.push(done ? null : value), (error: Error) => this.destroy(error));
    },
    destroy(error, done) {
      input.destroy();
      output.return().catch(() => {});
      close().then(() => done(error), done);
    },
  });
}

function threadedGunzip(options: ThreadOptions): Duplex {
  const threads = new Threads(options);
  return asStage(async () => (input) => inflateStream(input, threads), () => threads.close());
}

/** The stages that input with this head needs, or undefined to see more. With threads, they may lend their chunks. */
export function chooseDecompressor(head: Buffer, ended: boolean, threads: ThreadOptions = {}): Duplex[] | undefined {
  const compression = compressionOf(head);
  if (head.length < HEAD_BYTES && !ended && (compression || !showsSignature(head))) return undefined;
  if (compression === undefined) return [];
  if (compression !== 'gzip') return [asStage(DECOMPRESSORS[compression])];
  if (hasThreads(threads)) return [threadedGunzip(threads)];
  return [isBgzf(head) ? asStage(DECOMPRESSORS.bgzf) : gunzipStage()];
}
