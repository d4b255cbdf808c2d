// A temporary file of JSON records. It is unlinked as soon as it is open, so no ending can leave it behind.
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asIoError } from '../../lib/base/errors.js';

/** A run of records in the file, as byte positions. */
export interface Extent {
  start: number;
  end: number;
}

const BLOCK_BYTES = 64 * 1024;
const LENGTH_BYTES = 4;

export class ScratchFile<T> {
  readonly #folder = tmpdir();
  #descriptor?: number;
  #size = 0;

  /** Writes records at the end of the file, in blocks of a length and a JSON array. */
  append(records: Iterable<T>): Extent {
    const start = this.#size;
    let block = '';
    for (const record of records) {
      block += (block ? ',' : '') + JSON.stringify(record);
      if (block.length < BLOCK_BYTES) continue;
      this.#writeBlock(block);
      block = '';
    }
    if (block) this.#writeBlock(block);
    return { start, end: this.#size };
  }

  * read({ start, end }: Extent): Generator<T> {
    for (let position = start; position < end;) {
      const length = this.#readBytes(position, LENGTH_BYTES).readUInt32LE();
      yield* JSON.parse(this.#readBytes(position + LENGTH_BYTES, length).toString()) as T[];
      position += LENGTH_BYTES + length;
    }
  }

  /** Writes bytes as they are, for `readBytes`. */
  appendBytes(bytes: Uint8Array): Extent {
    const start = this.#size;
    this.#transfer(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), start, writeSync);
    return { start, end: this.#size += bytes.length };
  }

  /** Reads into `target`, or else into an ArrayBuffer of their own. */
  readBytes({ start, end }: Extent, target: Uint8Array = new Uint8Array(end - start)): Uint8Array {
    this.#transfer(Buffer.from(target.buffer, target.byteOffset, end - start), start, readSync);
    return target;
  }

  /** Frees the disk space. The next append starts a new file. */
  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#size = 0;
  }

  #writeBlock(records: string): void {
    const bytes = Buffer.from(`${' '.repeat(LENGTH_BYTES)}[${records}]`);
    bytes.writeUInt32LE(bytes.length - LENGTH_BYTES);
    this.#transfer(bytes, this.#size, writeSync);
    this.#size += bytes.length;
  }

  #readBytes(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    this.#transfer(bytes, position, readSync);
    return bytes;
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
