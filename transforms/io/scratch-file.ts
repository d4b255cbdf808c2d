// A temporary file of records. It is unlinked as soon as it is open, so no ending can leave it behind.
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asIoError } from '../../lib/base/errors.js';
import type { FileRange } from './address.js';
import { jsonPages, type PageCodec } from './pages.js';

/** A run of records in the file, as byte positions. */
export interface Extent {
  start: number;
  end: number;
}

const LENGTH_BYTES = 4;

export class ScratchFile<T> {
  readonly #folder = tmpdir();
  #descriptor?: number;
  #size = 0;

  constructor(private readonly codec: PageCodec<T> = jsonPages()) {}

  /** Writes records at the end of the file, in pages that each follow their length. */
  append(records: Iterable<T>): Extent {
    const start = this.#size;
    for (const bytes of this.codec.encode(records)) {
      const page = Buffer.concat([Buffer.alloc(LENGTH_BYTES), bytes]);
      page.writeUInt32LE(page.length - LENGTH_BYTES);
      this.appendBytes(page);
    }
    return { start, end: this.#size };
  }

  * read({ start, end }: Extent): Generator<T> {
    for (let position = start; position < end;) {
      const length = this.readBytes({ start: position, end: position += LENGTH_BYTES }).readUInt32LE();
      yield* this.codec.decode(this.readBytes({ start: position, end: position += length }));
    }
  }

  /** Writes bytes as they are, for `readBytes`. */
  appendBytes(bytes: Uint8Array): Extent {
    const start = this.#size;
    this.#transfer(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), start, writeSync);
    return { start, end: this.#size += bytes.length };
  }

  /** In an ArrayBuffer of their own. */
  readBytes({ start, end }: Extent): Buffer {
    const bytes = Buffer.allocUnsafeSlow(end - start);
    this.#transfer(bytes, start, readSync);
    return bytes;
  }

  /** Where any thread can read the bytes, until the file is closed. */
  addressOf({ start, end }: Extent): FileRange {
    return { descriptor: this.#descriptor as number, start, length: end - start };
  }

  /** Frees the disk space. The next append starts a new file. */
  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#size = 0;
  }

  #transfer(
    bytes: Buffer,
    position: number,
    call: (descriptor: number, bytes: Buffer, offset: number, length: number, position: number) => number,
  ): void {
    try {
      const descriptor = this.#descriptor ??= this.#open();
      for (let done = 0; done < bytes.length;) {
        done += call(descriptor, bytes, done, bytes.length - done, position + done);
      }
    } catch (error) {
      throw asIoError(error, 'keep results in the temporary folder (TMPDIR chooses another)', this.#folder);
    }
  }

  #open(): number {
    const path = join(this.#folder, `hmmstream-${crypto.randomUUID()}`);
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return descriptor;
  }
}
