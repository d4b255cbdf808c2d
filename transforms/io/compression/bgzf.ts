// BGZF (SAM specification, §4.1): gzip in small blocks that state their size, and so can be inflated side by side.
// zlib does that on Node's own pool of four threads.
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { gunzip, gzipSync } from 'node:zlib';
import { isBgzf } from '../../../lib/formats/signatures.js';
import { gunzipStage, gzipDamage, missingEndMarker } from './gzip.js';

export const BLOCK_HEADER_BYTES = 18;
export const LARGEST_BLOCK = 65_536;
/** An empty block, as at the end of a file. */
export const SMALLEST_BLOCK = 28;
/** The text of one call to zlib, and the calls under way at once. */
const RUN_BYTES = 2 ** 19;
const RUNS_AT_ONCE = 6;

interface Block {
  size: number;
  textLength: number;
}

/** Consecutive blocks. */
export interface Run {
  blocks: Block[];
  text: Buffer;
}

/** The block that starts the bytes; `more` if it is not all there; undefined if they start with something else. */
function firstBlock(bytes: Buffer): Block | 'more' | undefined {
  if (bytes.length < BLOCK_HEADER_BYTES) return 'more';
  const size = bytes.readUInt16LE(BLOCK_HEADER_BYTES - 2) + 1;
  if (!isBgzf(bytes) || size < SMALLEST_BLOCK) return undefined;
  if (size > bytes.length) return 'more';
  const textLength = bytes.readUInt32LE(size - 4);
  return textLength > LARGEST_BLOCK ? undefined : { size, textLength };
}

async function inflate(bytes: Buffer, blocks: Block[], length: number): Promise<Run> {
  // With room to spare, zlib ends in one call.
  const text = await promisify(gunzip)(bytes, { chunkSize: length + 64, maxOutputLength: length + 64 });
  if (text.length !== length) throw new Error('a block is not of the size that it states');
  return { blocks, text };
}

/** Inflates blocks for as long as the input consists of them. Returns what it has taken of the input beyond them. */
export async function* inflateRuns(input: AsyncIterator<Buffer>, runBytes = RUN_BYTES): AsyncGenerator<Run, Buffer> {
  const runs: Promise<Run>[] = [];
  const quietly = <T>(promise: Promise<T>): Promise<T> => (promise.catch(() => {}), promise);
  let held: Buffer = Buffer.alloc(0);
  for (;;) {
    const blocks: Block[] = [];
    let [size, length, block] = [0, 0, firstBlock(held)];
    for (; typeof block === 'object' && length < runBytes; block = firstBlock(held.subarray(size))) {
      blocks.push(block);
      size += block.size;
      length += block.textLength;
    }
    if (size > 0) runs.push(quietly(inflate(held.subarray(0, size), blocks, length)));
    held = held.subarray(size);
    if (runs.length === RUNS_AT_ONCE) yield await (runs.shift() as Promise<Run>);
    if (block === undefined) break;
    if (block !== 'more') continue;

    // While a pipe is idle, the text that is ready goes on.
    const next = quietly(input.next());
    while (runs.length > 0 && 'text' in await Promise.race([next, runs[0]])) yield await (runs.shift() as Promise<Run>);
    const { done, value } = await next;
    if (done) break;
    held = Buffer.concat([held, value]);
  }
  for (const run of runs) yield await run;
  return held;
}

export async function* inflateBgzf(input: AsyncIterableIterator<Buffer>): AsyncGenerator<Buffer> {
  const runs = inflateRuns(input);
  const next = (): Promise<IteratorResult<Run, Buffer>> => runs.next().catch((error) => {
    throw gzipDamage(error as Error);
  });
  let last: Run | undefined;
  let step = await next();
  for (; !step.done; step = await next()) yield (last = step.value).text;
  const rest = step.value;
  if (rest.length === 0 && last?.blocks.at(-1)?.textLength) throw gzipDamage(missingEndMarker());
  if (rest.length === 0) return;

  // Other gzip may follow, or padding, or damage. After an empty member, zlib takes it as it would in any gzip file.
  async function* remainder(): AsyncGenerator<Buffer> {
    yield Buffer.concat([gzipSync(''), rest]);
    yield* input;
  }
  yield* pipeline(remainder, gunzipStage(), () => {});
}
