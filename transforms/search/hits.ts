// A whole search as a Highland stream.
/// <reference types="highland" preserve="true" />
import { createReadStream } from 'node:fs';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import type { ReadableStream as NodeWebStream } from 'node:stream/web';
import { fileURLToPath } from 'node:url';
import { HmmstreamError } from '../../lib/base/errors.js';
import type { Model } from '../../lib/model/model.js';
import type { AlignedHit } from '../../lib/results/records.js';
import { isSequenceInput, type SequenceInput } from '../core/batch-stage.js';
import { toHighland } from '../core/to-highland.js';
import { sequenceFiles } from '../sequences/sequence-files.js';
import { warnOfMistakes } from './public-calls.js';
import { pipeRefusal, resumableStages } from './resuming/resumable-stages.js';
import { afterScoring, hitStages, onSearchThreads, type SearchOptions } from './search.js';

/** The path of a sequence file; its bytes, whole or as a Node or web stream; or sequences, singly or as a stream. */
export type HitsSource
  = | string | URL | Uint8Array | Readable | ReadableStream<Uint8Array> | NodeWebStream<Uint8Array>
    | SequenceInput | Iterable<SequenceInput> | AsyncIterable<SequenceInput>;

export interface HitsOptions extends SearchOptions {
  /** Stops the search, which then gives an AbortError. */
  signal?: AbortSignal;
  /** Keeps finished parts in this folder, so that the same search of the same files goes on where it was stopped. */
  workDir?: string;
}

const isPath = (source: HitsSource): source is string | URL => typeof source === 'string' || source instanceof URL;

function asReadable(source: HitsSource): Readable | undefined {
  if (source instanceof Uint8Array) return Readable.from([source], { objectMode: false });
  if (source instanceof ReadableStream) return Readable.fromWeb(source as NodeWebStream);
  if (isSequenceInput(source)) return Readable.from([source]);
  if (typeof (source as Readable)?.pipe === 'function') return source as Readable;
  const isIterable = source instanceof Object && (Symbol.iterator in source || Symbol.asyncIterator in source);
  return isIterable ? Readable.from(source as Iterable<SequenceInput>) : undefined;
}

function asPathOrReadable(source: HitsSource): string | URL | Readable {
  // A stream that fails before its turn is reported when its turn comes.
  const input = isPath(source) ? source : asReadable(source)?.on('error', () => {});
  if (input !== undefined) return input;
  throw new HmmstreamError('usage', 'hits() takes a path, bytes, sequences or a stream of either, or an array of them');
}

/** The stream, if its first record shows that it holds sequences. It takes nothing from it. */
async function ifOfSequences(stream: Readable): Promise<Readable | undefined> {
  if (!stream.readableObjectMode || !stream.readable) return undefined;
  await new Promise((resolve) => stream.once('readable', resolve).once('close', resolve));
  const first: unknown = stream.read();
  if (first !== null) stream.unshift(first);
  return isSequenceInput(first) ? stream : undefined;
}

/**
 * The hits of `search`. Several sources are searched as one database, each in its own format. The search starts
 * when the first hit is asked for. When the consumer stops, so do the workers, and every source is closed.
 */
export function hits(
  source: HitsSource | readonly HitsSource[], models: readonly Model[], options: HitsOptions = {},
): Highland.Stream<AlignedHit> & AsyncIterable<AlignedHit> {
  const { workDir } = options;
  if (workDir !== undefined) warnOfMistakes(options, models);
  const stages = workDir === undefined ? hitStages(models, options) : afterScoring(options);
  const inputs = (Array.isArray(source) && !source.every(isSequenceInput) ? source : [source]).map(asPathOrReadable);
  if (workDir !== undefined && !inputs.every(isPath)) throw pipeRefusal();
  const batches = sequenceFiles(inputs.map((input) => (isPath(input)
    ? { file: String(input), path: input, open: () => createReadStream(input) }
    : { file: options.file, open: () => input, sequences: () => ifOfSequences(input) })), onSearchThreads(options));

  // The last stage holds the error that stopped the search, if any, and gives it to the consumer.
  const output = stages[stages.length - 1].on('error', () => {});
  output.once('close', () => {
    for (const stream of [batches, ...stages, ...inputs]) if (!isPath(stream)) stream.destroy();
  });
  if (options.signal) addAbortSignal(options.signal, output);
  async function* records(): AsyncGenerator<AlignedHit> {
    if (workDir !== undefined) {
      const paths = inputs.map((path) => (path instanceof URL ? fileURLToPath(path) : path as string));
      stages.unshift(...(await resumableStages(batches, models, { ...options, workDir, paths })).stages);
    }
    if (!output.destroyed) pipeline([batches, ...stages], () => {});
    yield* output;
  }
  return toHighland(records(), () => output.destroy());
}
