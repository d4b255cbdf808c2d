// Feeding and draining streams in tests.
import { type Duplex, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

/** A byte stream of `input`, in chunks of one size, or cut at the listed byte positions. */
export function feed(input: string | Uint8Array, chunks: number | readonly number[] = Infinity): Readable {
  const bytes = Buffer.from(input);
  if (typeof chunks === 'number' && !(chunks >= 1)) throw new RangeError('a chunk must hold at least one byte');
  const cuts = typeof chunks === 'number'
    ? Array.from({ length: Math.floor(bytes.length / chunks) }, (_, index) => (index + 1) * chunks)
    : chunks;
  const pieces = [0, ...cuts].map((start, index) => bytes.subarray(start, cuts[index]));
  return Readable.from(pieces.filter((piece) => piece.length > 0));
}

/** Runs a source through stages and gathers the records that come out. */
export async function collect<T = unknown>(
  source: Iterable<unknown> | AsyncIterable<unknown>, ...stages: Duplex[]
): Promise<T[]> {
  const records: T[] = [];
  const gather = async (output: AsyncIterable<T>): Promise<void> => {
    for await (const record of output) records.push(record);
  };
  await pipeline([source instanceof Readable ? source : Readable.from(source), ...stages, gather] as Duplex[]);
  return records;
}

/** As `collect`, for stages that end in text. */
export async function collectText(
  source: Iterable<unknown> | AsyncIterable<unknown>, ...stages: Duplex[]
): Promise<string> {
  const chunks = await collect<Uint8Array | string>(source, ...stages);
  return Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))).toString();
}
