// Undoes bzip2 with the block decoder of unbzip2-stream. That package's own stream decodes all that it holds at once,
// which for a run of Ns is gigabytes, so the blocks are taken one at a time here.
import { setImmediate as turn } from 'node:timers/promises';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { damaged } from './damage.js';

/** A block holds up to nine times this many symbols. */
const LEVEL_SYMBOLS = 100_000;
/** The decoder cannot wait for input, so it starts a block only with this much: 900,000 symbols of 20 bits. */
const LARGEST_BLOCK_BYTES = 2_300_000;
const OUTPUT_BYTES = 2 ** 16;

class Bits {
  isCut = false;
  #bytes: Buffer = Buffer.alloc(0);
  #at = 0;
  /** The lowest `#count` bits of `#word` are the next. */
  #word = 0;
  #count = 0;

  constructor(private readonly input: AsyncIterator<Buffer>) {}

  /** Takes in enough for a block. Tells whether anything is left. */
  async fill(): Promise<boolean> {
    const chunks = [this.#bytes.subarray(this.#at)];
    for (let { length } = chunks[0]; length < LARGEST_BLOCK_BYTES; length += chunks[chunks.length - 1].length) {
      const { done, value } = await this.input.next();
      if (done) break;
      chunks.push(value);
    }
    this.#bytes = chunks.length > 1 ? Buffer.concat(chunks) : chunks[0];
    this.#at = 0;
    return this.#bytes.length > 0;
  }

  /** Passes over the zeros with which tapes and dd pad a stream, and tells whether anything follows them. */
  async hasNextStream(): Promise<boolean> {
    while (await this.fill()) {
      if (this.#bytes[0] !== 0) return true;
      while (this.#bytes[this.#at] === 0) this.#at++;
    }
    return false;
  }

  /** The next bits; null moves on to a whole byte. */
  readonly read = (wanted: number | null): number => {
    if (wanted === null) return this.#count = 0;
    if (wanted > 24) return this.read(wanted - 16) << 16 | this.read(16);
    for (; this.#count < wanted; this.#count += 8) {
      this.isCut = this.#at === this.#bytes.length;
      if (this.isCut) throw new Error('the input has ended');
      this.#word = this.#word << 8 | this.#bytes[this.#at++];
    }
    this.#count -= wanted;
    return this.#word >>> this.#count & (1 << wanted) - 1;
  };
}

class Output {
  #full: Buffer[] = [];
  #bytes = Buffer.allocUnsafe(OUTPUT_BYTES);
  #length = 0;

  readonly write = (byte: number): void => {
    this.#bytes[this.#length++] = byte;
    if (this.#length === OUTPUT_BYTES) this.#close();
  };

  take(): Buffer[] {
    this.#close();
    return this.#full.splice(0);
  }

  #close(): void {
    this.#full.push(this.#bytes.subarray(0, this.#length));
    this.#bytes = Buffer.allocUnsafe(OUTPUT_BYTES);
    this.#length = 0;
  }
}

export async function* decompressBzip2(input: AsyncIterableIterator<Buffer>): AsyncGenerator<Uint8Array> {
  const bits = new Bits(input);
  const output = new Output();
  const symbols = new Int32Array(9 * LEVEL_SYMBOLS);
  try {
    while (await bits.hasNextStream()) {
      const mostSymbols = bzip2.header(bits.read) * LEVEL_SYMBOLS;
      for (let checksum: number | null = 0; checksum !== null; await bits.fill()) {
        checksum = bzip2.decompress(bits.read, output.write, symbols, mostSymbols, checksum);
        yield* output.take();
        await turn();
      }
    }
  } catch (error) {
    throw damaged('bzip2', bits.isCut, error);
  }
}
