// Bytes to models, in whichever compression and encoding they come.
import type { Duplex } from 'node:stream';
import { locate, type WarningListener } from '../../lib/base/errors.js';
import { checkChoice } from '../../lib/base/options.js';
import { detectModelEncoding } from '../../lib/formats/models/detect.js';
import { AsciiModelParser } from '../../lib/formats/models/ascii-parser.js';
import { BinaryModelParser } from '../../lib/formats/models/binary-parser.js';
import { isBinary, type ModelEncoding } from '../../lib/formats/models/signature.js';
import type { Model } from '../../lib/model/model.js';
import type { EngineName } from '../../lib/results/records.js';
import { createStage, type Stage } from '../core/stage.js';
import { readBytes } from '../io/read-bytes.js';
import { wholeLines } from '../io/whole-lines.js';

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
    ? new BinaryModelParser(engine, onOffset)
    : new AsciiModelParser((reason, place) => onWarning?.(locate(reason, { ...place, file })), engine);
  const parse = createStage<Buffer, Model>({
    bytesIn: true,
    queue: 1,
    transform: (chunk) => parser.transform(chunk),
    flush: () => parser.flush(),
  });
  return isBinary(encoding) ? [parse] : [wholeLines(), parse];
}

/** Reads HMMER 2 and HMMER 3 models, ASCII or binary, plain or compressed. Input that holds no model is an error. */
export function readModels(options: ReadModelsOptions = {}): Stage<Uint8Array, Model> {
  checkChoice('engine', options.engine, ['hmmer2', 'hmmer3']);
  return readBytes((head, ended) => {
    const encoding = detectModelEncoding(head, ended);
    return encoding && modelStages(encoding, options);
  }, options.file);
}
