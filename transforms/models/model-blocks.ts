// Cuts a model file into blocks of whole models, for threads to parse. What cannot be cut is parsed here.
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import type { Duplex, Readable } from 'node:stream';
import { detectModelEncoding } from '../../lib/formats/models/detect.js';
import { isBinary, modelEncoding } from '../../lib/formats/models/signature.js';
import type { Model } from '../../lib/model/model.js';
import { createStage } from '../core/stage.js';
import { type Address, copyBytes, nextBoundary, readAddress, sliceAddress } from '../io/address.js';
import { inflateFile } from '../io/compression/gzip-input.js';
import { takesLentChunks } from '../io/lent-chunks.js';
import { type Inflating, readBytes } from '../io/read-bytes.js';
import type { Source } from '../io/read-from.js';
import type { ThreadOptions } from '../threads/threads.js';
import { borrow, release } from '../threads/shared-memory.js';
import { findModelStart, type ModelText } from './model-text.js';
import { pressedStarts } from './pressed-library.js';
import { modelStages, type ReadModelsOptions } from './read-models.js';

export interface ModelSource extends Omit<Source, 'reader'> {
  /** If it has one, the file may be read without `open`. */
  path?: string;
}

/** `afterwards` must be called once the blocks before it have been parsed. */
export type ModelBlock = { text: ModelText } | { model: Model } | { afterwards(): void };

const BLOCK_BYTES = 2 ** 20;
const HEAD_BYTES = 2 ** 12;
/** Longer than the text of any model, so its parser will say what is wrong. */
const MOST_BLOCK_BYTES = 2 ** 27;

/** Gathers a stream's text in shared memory, which whoever has it parsed must release. */
function cutStream({ engine }: ReadModelsOptions): Duplex {
  let text = borrow(2 * BLOCK_BYTES);
  let filled = 0;
  let searched = BLOCK_BYTES;

  /** Starts a new buffer with the text from `cut` on. */
  function renew(cut: number): Buffer {
    const old = text.subarray(0, filled);
    text = borrow(2 * Math.max(BLOCK_BYTES, filled - cut));
    filled = copyBytes(old.subarray(cut), text);
    return old.subarray(0, cut);
  }

  return createStage<Buffer, ModelBlock>({
    bytesIn: true,
    queue: 1,
    * transform(chunk) {
      for (let at = 0; at < chunk.length;) {
        const copied = copyBytes(chunk.subarray(at, at + BLOCK_BYTES / 2), text, filled);
        [at, filled] = [at + copied, filled + copied];
        const cut = filled < MOST_BLOCK_BYTES ? findModelStart(text.subarray(0, filled), searched) : filled;
        searched = cut < 0 ? Math.max(filled, searched) : BLOCK_BYTES;
        if (cut >= 0) yield { text: { address: renew(cut), isBinary: false, engine } };
        else if (filled === text.length) release(renew(0));
      }
      release(chunk);
    },
    flush: () => (filled > 0 ? [{ text: { address: text.subarray(0, filled), isBinary: false, engine } }] : []),
  });
}

function blockReader(options: ReadModelsOptions & Inflating): Duplex {
  return readBytes((head, ended) => {
    const encoding = detectModelEncoding(head, ended);
    if (!encoding || !isBinary(encoding)) return encoding && [takesLentChunks(cutStream(options))];
    return [...modelStages(encoding, options), createStage<Model, ModelBlock>({ transform: (model) => [{ model }] })];
  }, options.file, options);
}

function* textCuts(address: Address): Generator<number> {
  for (let cut = 0; cut < address.length;) yield cut = nextBoundary(address, cut + BLOCK_BYTES, findModelStart);
}

/** Only the `.h3f` of a pressed library tells where binary models start. */
function pressedCuts(path: string, size: number): number[] | undefined {
  const starts = pressedStarts(path);
  const isFirstOfBlock = (start: number, at: number): boolean =>
    at > 0 && Math.floor(start / BLOCK_BYTES) > Math.floor((starts as number[])[at - 1] / BLOCK_BYTES);
  return starts && [...starts.filter(isFirstOfBlock), size];
}

/** Undefined unless it is a plain file that can be cut. `open` holds the descriptors that are in use. */
function cutFile(path: string, { engine }: ReadModelsOptions, open: Set<number>): Iterable<ModelBlock> | undefined {
  const status = statSync(path);
  if (!status.isFile()) return undefined;
  const isSmall = status.size <= BLOCK_BYTES;
  const descriptor = isSmall ? -1 : openSync(path, 'r');
  const close = (): unknown => open.delete(descriptor) && closeSync(descriptor);
  if (!isSmall) open.add(descriptor);
  const address = isSmall ? readFileSync(path) : { descriptor, start: 0, length: status.size };
  const encoding = modelEncoding(readAddress(sliceAddress(address, 0, HEAD_BYTES)));
  const binary = encoding !== undefined && isBinary(encoding);
  const cuts = encoding && (isSmall ? [address.length] : binary ? pressedCuts(path, status.size) : textCuts(address));
  if (!cuts) return void close();
  return (function* () {
    let start = 0;
    for (const end of cuts) {
      yield { text: { address: sliceAddress(address, start, end), isBinary: binary, engine } };
      start = end;
    }
    yield { afterwards: close };
  })();
}

/** The blocks of one file. `read` is that of `onDemand`. */
export function modelBlocks(
  { file, path, open }: ModelSource, options: ReadModelsOptions & ThreadOptions, read: (source: Source) => Readable,
  descriptors: Set<number>,
): Iterable<ModelBlock> | AsyncIterable<ModelBlock> {
  const blocks = path === undefined ? undefined : cutFile(path, options, descriptors);
  if (blocks) return blocks;
  const text = inflateFile(path, { ...options, file });
  const reader = (): Duplex => blockReader({ ...options, file, isInflated: text !== undefined });
  return read({ file, open: () => text ?? open(), reader });
}
