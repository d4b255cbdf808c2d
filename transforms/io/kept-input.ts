// Inputs that give the same bytes each time they are read: a file that is held open, and a stream that is saved.
import { closeSync, fstatSync, openSync, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import { createStage } from '../core/stage.js';
import { type FileRange, readAddress, sliceAddress } from './address.js';
import { CHUNK_BYTES } from './file-bytes.js';
import { ScratchFile } from './scratch-file.js';

export interface Reading {
  open(): Readable;
  /** Where threads can read the same bytes for themselves. */
  range?: FileRange;
}

function readingOf(range: FileRange): Reading {
  function* chunks(): Generator<Buffer> {
    for (let at = 0; at < range.length; at += CHUNK_BYTES) yield readAddress(sliceAddress(range, at, at + CHUNK_BYTES));
  }
  return { range, open: () => Readable.from(chunks(), { objectMode: false }) };
}

/** It stays the same file even if another takes its name. */
export class KeptFile {
  readonly size: number;
  readonly #descriptor: number;
  readonly #modified: number;

  constructor(private readonly path: string) {
    try {
      this.#descriptor = openSync(path, 'r');
    } catch (error) {
      throw asIoError(error, 'read', path);
    }
    ({ size: this.size, mtimeMs: this.#modified } = fstatSync(this.#descriptor));
  }

  read(): Reading {
    return readingOf({ descriptor: this.#descriptor, start: 0, length: this.size });
  }

  /** Throws if its bytes may have changed. */
  check(): void {
    const { size, mtimeMs } = fstatSync(this.#descriptor);
    if (size === this.size && mtimeMs === this.#modified) return;
    throw new HmmstreamError('io', 'the file was changed while it was being searched', { file: this.path });
  }

  /** Throws if its path no longer leads to it. */
  checkPath(): void {
    if (statSync(this.path, { throwIfNoEntry: false })?.ino === fstatSync(this.#descriptor).ino) return this.check();
    throw new HmmstreamError('io', 'the file was replaced while it was being searched', { file: this.path });
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}

/** The first reading is the stream's own, and must reach its end before the next begins. */
export class KeptStream {
  readonly #file = new ScratchFile<never>();
  #saved?: number;

  constructor(private readonly stream: Readable) {}

  read(): Reading {
    if (this.#saved !== undefined) return readingOf(this.#file.addressOf({ start: 0, end: this.#saved }));
    this.#saved = 0;
    const saving = createStage<Buffer, Uint8Array>({
      bytesIn: true,
      bytesOut: true,
      transform: (chunk) => {
        this.#saved = this.#file.appendBytes(chunk).end;
        return [chunk];
      },
    });
    // An error reaches the reader through the stage, which the pipeline destroys with it.
    return { open: () => pipeline(this.stream, saving, () => {}) };
  }

  close(): void {
    this.#file.close();
    this.stream.destroy();
  }
}
