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
import { lazyProfile } from './stored-profiles.js';

/** A model, and the place of its file among the sources. */
export type FiledModel = [model: Model, source: number];

export interface ReadProfilesOptions extends ReadModelsOptions, ThreadOptions {
  /** Told how many models have been read. */
  onProgress?(models: number): void;
}

interface FileState {
  index: number;
  log: ParseLog;
  hasComments?: boolean;
}

/** Nanoseconds to parse a byte of text. */
const PARSING_COST = 12;

/** Gives a `FiledModel` for each model. Its bytes are where a thread left them, until a `ProfileStore` keeps it. */
export function readProfiles(sources: readonly ModelSource[], options: ReadProfilesOptions): Readable {
  const threads = new Threads(options);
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

  function* profilesOf({ address }: ModelText, parsed: PackedModels, file: FileState): Generator<FiledModel> {
    const { log } = file;
    if (address instanceof Uint8Array) release(address);
    for (const { reason, place } of parsed.warnings) {
      if (reason === COMMENTS_SKIPPED && file.hasComments) continue;
      file.hasComments ||= reason === COMMENTS_SKIPPED;
      options.onWarning?.(locate(reason, { ...place, file: log.file, line: log.lineInFile(place.line) }));
    }
    const packed = asBuffer(parsed.packed);
    let start = 0;
    for (const length of parsed.lengths) {
      const bytes = packed.subarray(start, start += length);
      yield [lazyProfile(outlineOf(bytes), { address: bytes }), file.index];
    }
    log.add(parsed.log);
    options.onProgress?.(models += parsed.lengths.length);
  }

  const parse = createConcurrentStage<[ModelBlock, FileState], FiledModel>({
    limit: threads.capacity,
    * start([block, file]): Generator<Step<FiledModel>> {
      if ('model' in block) return yield [[block.model, file.index]];
      if ('afterwards' in block) return yield onDelivery(block.afterwards);
      const { text } = block;
      yield threads.call('packModelText', PARSING_COST * text.address.length, text)
        .then((parsed) => profilesOf(text, parsed, file));
    },
    async close() {
      await threads.close();
      for (const descriptor of descriptors) if (descriptors.delete(descriptor)) closeSync(descriptor);
    },
  });
  // An error reaches the reader through the last stage, which the pipeline destroys with it.
  return pipeline(blocks, parse, () => {});
}
