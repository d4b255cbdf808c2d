// Decides which blocks of the inputs are one shard's, and marks where its runs start. Each shard decides alone, and
// all agree.
import type { Duplex, Readable } from 'node:stream';
import type { Run, Shard } from '../../../lib/sharding/part.js';
import { Partition } from '../../../lib/sharding/partition.js';
import { batchesOf, passOver, selectTargets, withBatch } from '../../sequences/select-targets.js';
import { type SequenceFile, sequenceFiles, type SequenceFilesOptions } from '../../sequences/sequence-files.js';
import { TargetBlock } from '../../sequences/target-block.js';
import { release } from '../../threads/shared-memory.js';
import { markBlock } from '../marks.js';
import { asDivisible, type DivisibleFile, fileRange } from './file-range.js';
import type { TextSize } from './part-jobs.js';

export interface ShareInput extends SequenceFile {
  path?: string;
  /** Undefined for a pipe or a stream. */
  size?: number;
}

export interface ShareOptions extends SequenceFilesOptions {
  shard: Shard;
  /** Gets the bytes of the inputs that every shard reads whole. */
  onCommonBytes(chunk: Buffer): void;
}

/** The note of the mark before a run. `first` is the index of its first sequence in the part. */
export type RunStart = Pick<Run, 'input' | 'order'> & { first: number };

/** What the shard reads of an input. With a partition, that is all of it. */
interface Reading {
  input: number;
  file: SequenceFile;
  partition?: Partition;
}

/** A file that cannot be read by range goes whole to one shard, unless it is larger than this many shares. */
const LARGEST_WHOLE_FILE = 1.5;

const totalSize = (inputs: readonly ShareInput[]): number => inputs.reduce((total, { size = 0 }) => total + size, 0);

/** Genes lie anywhere in their DNA, so a sample that is read by its CDS is read whole. */
async function divisible(
  { path, size, sample }: ShareInput, { format }: ShareOptions,
): Promise<DivisibleFile | undefined> {
  return sample?.cds ? undefined : asDivisible(path as string, size as number, format);
}

/** The inputs that every shard must read whole, to take its records from among the others. */
async function commonInputs(inputs: readonly ShareInput[], options: ShareOptions): Promise<Set<ShareInput>> {
  const largest = LARGEST_WHOLE_FILE * totalSize(inputs) / options.shard.count;
  const common = new Set<ShareInput>();
  for (const input of inputs) {
    if (input.size === undefined || (input.size > largest && !await divisible(input, options))) common.add(input);
  }
  return common;
}

/** The files that are not common are laid end to end, and each shard has a range of that. */
async function planReadings(inputs: readonly ShareInput[], options: ShareOptions): Promise<Reading[]> {
  const { shard } = options;
  const common = await commonInputs(inputs, options);
  const total = totalSize(inputs.filter((input) => !common.has(input)));
  let [from, to] = [shard.index - 1, shard.index].map((edge) => Math.floor(total * (edge / shard.count)));

  const readings: Reading[] = [];
  for (const [input, whole] of inputs.entries()) {
    if (common.has(whole)) {
      const open = (): Readable => whole.open().on('data', options.onCommonBytes);
      readings.push({ input, file: { ...whole, path: undefined, open }, partition: new Partition(shard, input) });
      continue;
    }
    const { size = 0 } = whole;
    const [start, end] = [Math.max(from, 0), Math.min(to, size)];
    const fasta = start < end && await divisible(whole, options);
    const range = fasta && fileRange(fasta, start, end);
    // The lines before the range are never read, so a message has to say where its line number counts from.
    const name = start === 0 ? whole.file : `${whole.file}, counting from the first record after byte ${start}`;
    if (range) readings.push({ input, file: { ...whole, ...range, file: name } });
    else if (!fasta && start <= size / 2 && size / 2 < end) readings.push({ input, file: whole });
    from -= size;
    to -= size;
  }
  return readings;
}

/** The first streams of a pipeline. They give the shard's blocks of targets, and a mark before each run. */
export async function openShare(inputs: readonly ShareInput[], options: ShareOptions): Promise<[Readable, Duplex]> {
  const readings = await planReadings(inputs, options);
  const byOpening = new Map(readings.map((reading) => [new TargetBlock({}), reading]));
  let current: Reading;
  let run: Omit<RunStart, 'first'> | undefined;

  function* inRun({ input, partition }: Reading, block: TargetBlock): Generator<TargetBlock> {
    const order = partition?.order ?? options.shard.index - 1;
    if (run?.input !== input || run.order !== order) {
      run = { input, order };
      yield markBlock<RunStart>((totals) => ({ input, order, first: totals().sequences }));
    }
    yield block;
  }

  /** Runs soon grow longer than blocks, so few texts are parsed here. */
  function* ownPart(reading: Required<Reading>, block: TargetBlock, size?: TextSize): Generator<TargetBlock> {
    const { partition } = reading;
    if (size && partition.takeWithinRun(size)) {
      if (partition.isOwn) return yield* inRun(reading, block);
    } else {
      for (const batch of batchesOf(block)) {
        for (const own of partition.take(batch)) yield* inRun(reading, withBatch(block, own));
        if (batch.continues && !partition.isOwn) release(batch.residues);
      }
    }
    yield passOver(block, size && [size.log]);
  }

  const files = Array.from(byOpening, ([opening, { file }]) => ({ ...file, opening }));
  return [sequenceFiles(files, options), selectTargets(options, (block, measure) => {
    const reading = current = byOpening.get(block) ?? current;
    const { text, batch } = block.content;
    if (!text && !batch) return [block];
    if (!reading.partition) return inRun(reading, block);
    const take = (size?: TextSize): Generator<TargetBlock> => ownPart(reading as Required<Reading>, block, size);
    return text ? measure().then(take) : take();
  })];
}
