// Undoes gzip (RFC 1952), including many members end to end.
import type { Duplex } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ContentSwitch } from '../content-switch.js';
import { tapBytes } from '../tap-bytes.js';
import { damaged } from './damage.js';

/** Each piece of output costs a round trip to the thread pool, and larger pieces than this fragment the heap. */
const INFLATE_BYTES = 64 * 1024;

/** The extra field of a BGZF block: 10 bytes into it, and followed by its size less one. */
const BGZF_FIELD = Buffer.from('\x06\0BC\x02\0', 'latin1');
const BGZF_FIELD_AT = 10;
const LARGEST_BGZF_BLOCK = 65_536;

/** An error with zlib's code for input that ends too soon. */
export const cutShort = (reason: string): Error => Object.assign(new Error(reason), { code: 'Z_BUF_ERROR' });

export const missingEndMarker = (): Error => cutShort('the end marker of BGZF is missing');

export const gzipDamage = (error: NodeJS.ErrnoException): Error => damaged('gzip', error.code === 'Z_BUF_ERROR', error);

/** Watches the compressed bytes for the two kinds of damage that zlib takes for a proper end. */
class Ending {
  #length = 0;
  /** The length without any padding of zeros. */
  #dataLength = 0;
  #tail: Buffer[] = [];
  #tailLength = 0;

  watch(chunk: Buffer): void {
    const last = chunk.findLastIndex((byte) => byte !== 0);
    if (last >= 0) this.#dataLength = this.#length + last + 1;
    this.#length += chunk.length;
    this.#tail.push(chunk);
    this.#tailLength += chunk.length;
    while (this.#tailLength - this.#tail[0].length >= LARGEST_BGZF_BLOCK) {
      this.#tailLength -= (this.#tail.shift() as Buffer).length;
    }
  }

  verify(consumedBytes: number): void {
    if (consumedBytes < this.#dataLength) throw new Error('more data follows a run of zeros');
    // BGZF cut between two blocks is valid gzip, but lacks the empty block that marks its end.
    const tail = Buffer.concat(this.#tail);
    const field = tail.lastIndexOf(BGZF_FIELD, -8);
    const blockSize = field < 0 ? 0 : tail.readUInt16LE(field + BGZF_FIELD.length) + 1;
    if (field - BGZF_FIELD_AT + blockSize === tail.length && tail.readUInt32LE(tail.length - 4) > 0) {
      throw missingEndMarker();
    }
  }
}

export function gunzipStage(): Duplex {
  const ending = new Ending();
  const gunzip = createGunzip({ chunkSize: INFLATE_BYTES });
  return new ContentSwitch({
    choose: () => [tapBytes((chunk) => ending.watch(chunk)), gunzip],
    verify: () => ending.verify(gunzip.bytesWritten),
    explain: gzipDamage,
  });
}
