// A whole search as a Highland stream.
/// <reference types="highland" preserve="true" />
import { createReadStream } from 'node:fs';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import type { ReadableStream as NodeWebStream } from 'node:stream/web';
import { HmmstreamError } from '../../lib/base/errors.js';
import type { Model } from '../../lib/model/model.js';
import type { AlignedHit } from '../../lib/results/records.js';
import { toHighland } from '../core/to-highland.js';
import { sequenceFiles } from '../sequences/sequence-files.js';
import { hitStages, onSearchThreads, type SearchOptions } from './search.js';

/** The path of a sequence file, or its bytes as a Node or web stream. */
export type HitsSource = string | URL | Readable | ReadableStream<Uint8Array> | NodeWebStream<Uint8Array>;

export interface HitsOptions extends SearchOptions {
  /** Stops the search, which then gives an AbortError. */
  signal?: AbortSignal;
}

const isPath = (source: HitsSource): source is string | URL => typeof source === 'string' || source instanceof URL;

function asPathOrReadable(source: HitsSource): string | URL | Readable {
  if (isPath(source)) return source;
  const stream = source instanceof ReadableStream ? Readable.fromWeb(source as NodeWebStream) : source as Readable;
  // A stream that fails before its turn is reported when its turn comes.
  if (typeof stream?.pipe === 'function') return stream.on('error', () => {});
  throw new HmmstreamError('usage', 'hits() takes a path, a Node stream or a web stream, or an array of them');
}

/**
 * The hits of `search`. Several sources are searched as one database, each in its own format. The search starts
 * when the first hit is asked for. When the consumer stops, so do the workers, and every source is closed.
 */
export function hits(
  source: HitsSource | readonly HitsSource[], models: readonly Model[], options: HitsOptions = {},
): Highland.Stream<AlignedHit> {
  const stages = hitStages(models, options);
  const inputs = [source].flat().map(asPathOrReadable);
  const batches = sequenceFiles(inputs.map((input) => (isPath(input)
    ? { file: String(input), path: input, open: () => createReadStream(input) }
    : { file: options.file, open: () => input })), onSearchThreads(options));

  // The last stage holds the error that stopped the search, if any, and gives it to the consumer.
  const output = stages[stages.length - 1].on('error', () => {});
  output.once('close', () => {
    for (const stream of [batches, ...stages, ...inputs]) if (!isPath(stream)) stream.destroy();
  });
  if (options.signal) addAbortSignal(options.signal, output);
  async function* records(): AsyncGenerator<AlignedHit> {
    if (!output.destroyed) pipeline([batches, ...stages], () => {});
    yield* output;
  }
  return toHighland(records(), () => output.destroy());
}
