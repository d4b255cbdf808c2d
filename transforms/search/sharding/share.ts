// Decides which records of the inputs are one shard's, and reads them. Each shard decides alone, and all agree.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { SequenceBatch } from '../../../lib/sequences/batch.js';
import { createDealer, type Hand } from '../../../lib/sharding/dealer.js';
import type { Shard } from '../../../lib/sharding/part.js';
import { composite } from '../../core/composite.js';
import { createStage } from '../../core/stage.js';
import { readFrom, type Source } from '../../io/read-from.js';
import { readSequences, type ReadSequencesOptions } from '../../sequences/read-sequences.js';
import { asDivisible, readRange } from './fasta-range.js';
import { CHUNK_BYTES } from '../../io/file-bytes.js';

export interface ShareInput {
  source: string | Readable;
  /** Undefined for a pipe or a stream. */
  size?: number;
}

export interface ShareBatch extends Hand {
  input: number;
}

export interface ShareOptions extends Omit<ReadSequencesOptions, 'file'> {
  shard: Shard;
  /** Gets the bytes of the inputs that every shard reads whole. */
  onCommonBytes(chunk: Buffer): void;
}

/** A file that cannot be read by range goes whole to one shard, unless it is larger than this many shares. */
const LARGEST_WHOLE_FILE = 1.5;

const totalSize = (inputs: readonly ShareInput[]): number => inputs.reduce((total, { size = 0 }) => total + size, 0);

const open = (source: string | Readable): Readable =>
  (typeof source === 'string' ? createReadStream(source, { highWaterMark: CHUNK_BYTES }) : source);

/** The inputs that every shard must read whole, to take its records from among the others. */
async function commonInputs(inputs: readonly ShareInput[], { shard, format }: ShareOptions): Promise<Set<ShareInput>> {
  const largest = LARGEST_WHOLE_FILE * totalSize(inputs) / shard.count;
  const common = new Set<ShareInput>();
  for (const input of inputs) {
    const { source, size } = input;
    if (size === undefined || (size > largest && !await asDivisible(source as string, size, format))) common.add(input);
  }
  return common;
}

/** A stream of ShareBatch. The files that are not common are laid end to end, and each shard has a range of that. */
export async function openShare(inputs: readonly ShareInput[], options: ShareOptions): Promise<Readable> {
  const { shard, format } = options;
  const common = await commonInputs(inputs, options);
  const total = totalSize(inputs.filter((input) => !common.has(input)));
  let [from, to] = [shard.index - 1, shard.index].map((edge) => Math.floor(total * (edge / shard.count)));

  const sources: Source[] = [];
  for (const [input, { source, size = 0 }] of inputs.entries()) {
    const file = typeof source === 'string' ? source : 'the piped input';
    const add = (
      bytes: () => Readable, reading?: ReadSequencesOptions,
      take = (batch: SequenceBatch): Iterable<Hand> => [{ order: shard.index - 1, batch }],
    ): unknown => sources.push({
      file,
      open: bytes,
      reader: () => composite(readSequences({ ...options, file, ...reading }), createStage<SequenceBatch, ShareBatch>({
        queue: 1,
        transform: (batch) => Array.from(take(batch), (hand) => ({ input, ...hand })),
      })),
    });

    if (common.has(inputs[input])) {
      add(() => open(source).on('data', options.onCommonBytes), {}, createDealer(shard, input));
      continue;
    }
    const [start, end] = [Math.max(from, 0), Math.min(to, size)];
    const divisible = start < end && await asDivisible(file, size, format);
    if (divisible) {
      // The lines before the range are never read, so a message has to say where its line number counts from.
      const name = start === 0 ? file : `${file}, counting from the first record after byte ${start}`;
      const range = (): Readable => Readable.from(readRange(divisible, start, end), { objectMode: false });
      add(range, { file: name, format: 'fasta' });
    } else if (start <= size / 2 && size / 2 < end) {
      add(() => open(source));
    }
    from -= size;
    to -= size;
  }
  return readFrom(sources);
}
