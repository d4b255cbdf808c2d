// Undoes the compression that the content shows. Each decompressor but gzip's is loaded only when it is needed.
import { Duplex, PassThrough } from 'node:stream';
import { type Compression, compressionOf, isBgzf, showsSignature } from '../../lib/formats/signatures.js';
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

function asStage(load: () => Promise<Decompressor>): Duplex {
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
      done(error);
    },
  });
}

/** The stages that input with this head needs, or undefined to see more. */
export function chooseDecompressor(head: Buffer, ended: boolean): Duplex[] | undefined {
  const compression = compressionOf(head);
  if (head.length < HEAD_BYTES && !ended && (compression || !showsSignature(head))) return undefined;
  if (compression === undefined) return [];
  if (compression !== 'gzip') return [asStage(DECOMPRESSORS[compression])];
  return [isBgzf(head) ? asStage(DECOMPRESSORS.bgzf) : gunzipStage()];
}
