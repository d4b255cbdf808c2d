// Undoes xz with xz-decompress, which is XZ Embedded compiled to WebAssembly. That reads one stream and ignores what
// follows it, so the streams of a file are told apart here, by their footers (.xz file format, §2.1.2 and §2.2).
import xz from 'xz-decompress';
import type { ErrorKind } from '../../../lib/base/errors.js';
import { beyondDecoder, damaged } from './damage.js';

const FOOTER_BYTES = 12;
const FOOTER_MAGIC = 'YZ';
/** The package's codes for a header that is sound, but asks for what the decoder lacks. */
const REFUSALS: Record<string, { kind: ErrorKind; reason: string } | undefined> = {
  3: { kind: 'limit', reason: 'needs more memory for its dictionary than there is' },
  4: { kind: 'limit', reason: 'needs a dictionary of over 64 MB' },
  6: { kind: 'format', reason: 'has a SHA-256 check or an unusual filter' },
};

// The package lets a process decode one stream at a time, so two that are read in step would wait for each other.
// Its streams share nothing but a heap.
Object.assign(xz.XzReadableStream, { _contextMutex: { acquire() {}, release() {} } });

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** Where the first footer in the bytes ends, or −1. A footer opens with the checksum of its next six bytes. */
function findFooter(bytes: Buffer): number {
  const next = (from: number): number => bytes.indexOf(FOOTER_MAGIC, from);
  for (let at = next(FOOTER_BYTES - 2); at >= 0; at = next(at + 1)) {
    if (bytes.readUInt32LE(at - 10) === crc32(bytes.subarray(at - 6, at))) return at + 2;
  }
  return -1;
}

class Streams {
  /** Whether the input ended within a stream. */
  isCut = false;
  #held: Buffer = Buffer.alloc(0);

  constructor(private readonly input: AsyncIterator<Buffer>) {}

  /** Passes over the zeros that may pad a stream, and tells whether another follows. */
  async hasNext(): Promise<boolean> {
    do {
      const start = this.#held.findIndex((byte) => byte !== 0);
      this.#held = this.#held.subarray(start < 0 ? this.#held.length : start);
    } while (this.#held.length === 0 && await this.#takeMore());
    return this.#held.length > 0;
  }

  next(): ReadableStream<Uint8Array> {
    return new ReadableStream({ pull: (controller) => this.#pull(controller) }, { highWaterMark: 0 });
  }

  async #pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    let end: number;
    while ((end = findFooter(this.#held)) < 0 && this.#held.length < FOOTER_BYTES) {
      this.isCut = !await this.#takeMore();
      if (this.isCut) throw new Error('the footer is missing');
    }
    const length = end < 0 ? this.#held.length - FOOTER_BYTES + 1 : end;
    controller.enqueue(this.#held.subarray(0, length));
    this.#held = this.#held.subarray(length);
    if (end >= 0) controller.close();
  }

  async #takeMore(): Promise<boolean> {
    const { done, value } = await this.input.next();
    if (!done) this.#held = Buffer.concat([this.#held, value]);
    return !done;
  }
}

export async function* decompressXz(input: AsyncIterableIterator<Buffer>): AsyncGenerator<Uint8Array> {
  const streams = new Streams(input);
  try {
    while (await streams.hasNext()) {
      yield* new xz.XzReadableStream(streams.next()) as unknown as AsyncIterable<Uint8Array>;
    }
  } catch (error) {
    const refusal = REFUSALS[/error code (\d+)$/.exec((error as Error).message)?.[1] ?? ''];
    if (!refusal) throw damaged('xz', streams.isCut, error);
    throw beyondDecoder(refusal.kind, `the xz data ${refusal.reason}`, 'xz -dc', error);
  }
}
