// Reads the files of a library on all threads, as lazy profiles.
import { closeSync } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { asIoError, inFile, locate } from '../../lib/base/errors.js';
import { COMMENTS_SKIPPED } from '../../lib/formats/models/ascii-parser.js';
import { Notes } from '../../lib/formats/sequences/notes.js';
import { ParseLog } from '../../lib/formats/sequences/parse-log.js';
import type { Model } from '../../lib/model/model.js';
import { outlineOf } from '../../lib/model/packed-model.js';
import { createConcurrentStage, onDelivery, type Step } from '../core/concurrent-stage.js';
import { asBuffer } from '../io/address.js';
import { onDemand } from '../io/read-from.js';
import { release } from '../threads/shared-memory.js';
import { type ThreadOptions, Threads } from '../threads/threads.js';
import { type ModelBlock, modelBlocks, type ModelSource } from './model-blocks.js';
import type { ModelText, PackedModels } from './model-text.js';
import type { ReadModelsOptions } from './read-models.js';
import type { ProfileStore } from './shelve-models.js';
import { lazyProfile } from './stored-profiles.js';

/** A model, and the place of its file among the sources. */
export type FiledModel = [model: Model, source: number];

export interface ReadProfilesOptions extends ReadModelsOptions, ThreadOptions {
  /** Told how many models have been read. */
  onProgress?(models: number): void;
  /** Where all the models are to be kept. While it has room in memory, the threads put them there. */
  store?: ProfileStore;
}

interface FileState {
  index: number;
  log: ParseLog;
  hasComments?: boolean;
}

/** Nanoseconds to parse a byte of text. */
const PARSING_COST = 12;
/** A packed model is about half the size of its text, and a little larger than its binary record. */
const PACKED_SHARE = { text: 0.7, binary: 1.1 };

/** Gives a `FiledModel` for each model. Its bytes are where a thread left them, until a `ProfileStore` keeps it. */
export function readProfiles(sources: readonly ModelSource[], options: ReadProfilesOptions): Readable {
  const threads = new Threads(options);
  const { store } = options;
  let models = 0;
  const descriptors = new Set<number>();
  const blocks = onDemand(async function* (read) {
    for (const [index, source] of sources.entries()) {
      const file: FileState = { index, log: new ParseLog(new Notes(), source.file) };
      try {
        for await (const block of modelBlocks(source, options, read, descriptors)) yield [block, file];
      } catch (error) {
        throw inFile(asIoError(error, 'read'), source.file);
      }
    }
  });

  function* profilesOf(
    { address }: ModelText, parsed: PackedModels, file: FileState, place?: Uint8Array,
  ): Generator<FiledModel> {
    const { log } = file;
    if (address instanceof Uint8Array) release(address);
    for (const { reason, place: where } of parsed.warnings) {
      if (reason === COMMENTS_SKIPPED && file.hasComments) continue;
      file.hasComments ||= reason === COMMENTS_SKIPPED;
      options.onWarning?.(locate(reason, { ...where, file: log.file, line: log.lineInFile(where.line) }));
    }
    const packed = asBuffer(parsed.packed ?? place as Uint8Array);
    const keeper = parsed.packed ? undefined : store;
    let start = 0;
    for (const length of parsed.lengths) {
      const bytes = packed.subarray(start, start += length);
      yield [lazyProfile(outlineOf(bytes), { address: bytes, keeper }), file.index];
    }
    if (place) store?.bytes.refund(place.length - (keeper ? start : 0));
    log.add(parsed.log);
    options.onProgress?.(models += parsed.lengths.length);
  }

  const parse = createConcurrentStage<[ModelBlock, FileState], FiledModel>({
    limit: threads.capacity,
    * start([block, file]): Generator<Step<FiledModel>> {
      if ('model' in block) return yield [[block.model, file.index]];
      if ('afterwards' in block) return yield onDelivery(block.afterwards);
      const { text } = block;
      const words = Math.ceil(text.address.length * PACKED_SHARE[text.isBinary ? 'binary' : 'text'] / 4);
      const place = store?.bytes.reserve(4 * words);
      yield threads.call('packModelText', PARSING_COST * text.address.length, text, place)
        .then((parsed) => profilesOf(text, parsed, file, place));
    },
    async close() {
      await threads.close();
      for (const descriptor of descriptors) if (descriptors.delete(descriptor)) closeSync(descriptor);
    },
  });
  // An error reaches the reader through the last stage, which the pipeline destroys with it.
  return pipeline(blocks, parse, () => {});
}
