// Reads the `.h3f` of a pressed library from end to end, and its `.h3m` where that points.
// The two are trusted only while they agree; anything else is a mismatch, and calls for reading `.h3m` whole.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { asIoError, HmmstreamError, inFile } from '../../lib/base/errors.js';
import { coreBytes, peekAtCore } from '../../lib/formats/models/binary-hmmer3.js';
import { BinaryModelParser } from '../../lib/formats/models/binary-parser.js';
import { demand } from '../../lib/formats/models/validate.js';
import {
  FILTER_HEAD_BYTES, type FilterRecord, filterRecordSize, parseFilterRecord,
} from '../../lib/hmmer3/pressing/filter-record.js';
import type { Hmmer3Parameters } from '../../lib/model/hmmer3-parameters.js';
import type { Model } from '../../lib/model/model.js';
import { HMMER3_ALPHABETS, type Hmmer3AlphabetName } from '../../lib/sequences/hmmer3-alphabets.js';
import { peek } from './model-encoding.js';

/** It stays in the processor's cache between being read and being used. */
const WINDOW_BYTES = 2 ** 19;
const MISMATCH = 'the pressed files do not belong together; press the library again';

/** What `.h3f` says of a model, and where its record starts in `.h3m`. */
export interface PressedEntry extends Pick<FilterRecord, 'name' | 'length'> {
  msvLocation: number;
  offset: number;
}

export class PressedFiles {
  readonly #opened: number[] = [];
  readonly #models: number;
  readonly #table: number;
  #window: Buffer = Buffer.alloc(0);
  #core = new Uint8Array(0);

  /** `path` is that of `.h3m`. */
  constructor(path: string, private readonly alphabet: Hmmer3AlphabetName) {
    try {
      for (const file of [path, path.replace(/m$/, 'f')]) this.#opened.push(openSync(file, 'r'));
    } catch (error) {
      this.close();
      throw asIoError(error, 'read', path);
    }
    [this.#models, this.#table] = this.#opened;
  }

  get modelBytes(): number {
    return fstatSync(this.#models).size;
  }

  /** Each record lies in the room that `makeWindow` last gave, until the next is asked for. */
  * records(makeWindow: (bytes: number) => Buffer): Generator<FilterRecord> {
    const { size: fileSize } = fstatSync(this.#table);
    let window = this.#window = makeWindow(WINDOW_BYTES);
    for (let position = 0; position < fileSize;) {
      const filled = readSync(this.#table, window, 0, window.length, position);
      let at = 0, size = 0;
      for (; at + FILTER_HEAD_BYTES <= filled; at += size) {
        size = filterRecordSize(window, at, this.alphabet) ?? Infinity;
        if (at + size > filled) break;
        const record = parseFilterRecord(window, at, at + size);
        demand(record?.offsets.filter === position + at, MISMATCH);
        yield record;
      }
      demand(at > 0 || (size > window.length && position + size <= fileSize), MISMATCH);
      if (at === 0) window = this.#window = makeWindow(size);
      position += at;
    }
  }

  /** What the filters need of the latest record's model. The arrays last until the next call. */
  filterParameters({ length, offsets, statistics, composition: at }: FilterRecord): Hmmer3Parameters {
    const { alphabet } = this;
    const size = coreBytes(alphabet, length);
    if (size > this.#core.length) this.#core = new Uint8Array(size);
    const bytes = this.#core.subarray(0, readSync(this.#models, this.#core, 0, size, offsets.model));
    const core = peekAtCore(bytes, alphabet, length);
    demand(core, MISMATCH);
    const { background } = HMMER3_ALPHABETS[alphabet];
    const composition = background.map((_, place) => this.#window.readFloatLE(at + 4 * place));
    return { alphabet, ...core, composition, statistics, consensus: '', cutoffs: {} };
  }

  close(): void {
    for (const descriptor of this.#opened.splice(0)) closeSync(descriptor);
  }
}

/** The whole model that an entry points to. It must fill the file up to `end`. */
export function loadEntry(path: string, { name, length, offset, msvLocation }: PressedEntry, end: number): Model {
  try {
    const parser = new BinaryModelParser('hmmer3');
    const [model, ...others] = parser.transform(peek(path, offset, end - offset));
    parser.flush();
    const agrees = model?.name === name && model.length === length && model.hmmer3?.statistics?.msv.mu === msvLocation;
    if (agrees && others.length === 0) return model;
    throw new HmmstreamError('format', MISMATCH);
  } catch (error) {
    throw inFile(asIoError(error, 'read'), path);
  }
}
