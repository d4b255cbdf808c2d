// Bytes to models, in whichever compression and encoding they come.
import { createReadStream } from 'node:fs';
import type { Duplex, Readable } from 'node:stream';
import { HmmstreamError, locate, type WarningListener } from '../lib/base/errors.js';
import { checkChoice } from '../lib/base/options.js';
import { detectModelEncoding } from '../lib/formats/models/detect.js';
import { AsciiModelParser } from '../lib/formats/models/ascii-parser.js';
import { BinaryModelParser } from '../lib/formats/models/binary-parser.js';
import { isBinary, type ModelEncoding } from '../lib/formats/models/signature.js';
import type { Model } from '../lib/model/model.js';
import type { EngineName } from '../lib/results/records.js';
import { createStage, type Stage } from './core/stage.js';
import { readBytes } from './input/read-bytes.js';
import { readFrom } from './input/read-from.js';
import { wholeLines } from './input/whole-lines.js';

export interface ReadModelsOptions {
  /** What errors and warnings call the input. */
  file?: string;
  onWarning?: WarningListener;
  /** Saves the time and memory that only the other engine would need. By default, models suit both. */
  engine?: EngineName;
}

/** The stages from decoded bytes to models. `onOffset` is told where each binary model starts. */
export function modelStages(
  encoding: ModelEncoding, { file, onWarning, engine }: ReadModelsOptions, onOffset?: (offset: number) => void,
): Duplex[] {
  const parser = isBinary(encoding)
    ? new BinaryModelParser(onOffset)
    : new AsciiModelParser((reason, place) => onWarning?.(locate(reason, { ...place, file })), engine);
  const parse = createStage<Buffer, Model>({
    bytesIn: true,
    queue: 1,
    transform: (chunk) => parser.transform(chunk),
    flush: () => parser.flush(),
  });
  return isBinary(encoding) ? [parse] : [wholeLines(), parse];
}

/**
 * Reads HMMER 2 models, ASCII or binary, and HMMER 3 ASCII models, plain or gzipped.
 * Input that holds no model is an error.
 */
export function readModels(options: ReadModelsOptions = {}): Stage<Uint8Array, Model> {
  checkChoice('engine', options.engine, ['hmmer2', 'hmmer3']);
  return readBytes((head, ended) => {
    const encoding = detectModelEncoding(head, ended);
    return encoding && modelStages(encoding, options);
  }, options.file);
}

/** Every model of a file or a byte stream. There is at least one, and they share an alphabet. */
export async function loadModels(source: string | URL | Readable, options: ReadModelsOptions = {}): Promise<Model[]> {
  const isPath = typeof source === 'string' || source instanceof URL;
  const file = options.file ?? (isPath ? String(source) : undefined);
  const open = (): Readable => (isPath ? createReadStream(source) : source);
  const models: Model[] = await readFrom([{ file, open, reader: () => readModels({ ...options, file }) }]).toArray();
  const odd = models.find(({ alphabet }) => alphabet !== models[0].alphabet);
  if (odd) {
    const reason = `this model is ${odd.alphabet} and the first is ${models[0].alphabet}; keep them in separate files`;
    throw new HmmstreamError('format', reason, { file, record: odd.name });
  }
  return models;
}
