// The fields of a binary model, in either HMMER's format and either byte order, read as their bytes arrive.
import { HmmstreamError } from '../../base/errors.js';
import { MAX_HEADER_BYTES } from '../../base/limits.js';
import { printable } from '../../base/text.js';
import { decodeText } from '../../sequences/batch.js';
import { reorder } from './layout.js';
import type { ByteOrder } from './signature.js';
import { demand, ZEROED } from './validate.js';

/** Yields how many bytes it needs next, and is resumed with them. */
export type Reading<T> = Generator<number, T, Buffer>;

/** Sums in single precision can leave a probability a little over 1. */
const HIGHEST_PROBABILITY = 1.001;
/** The least that a disk loses at once. */
const SECTOR_BYTES = 512;

export function areProbabilities(values: Float32Array): boolean {
  let at = 0;
  while (at < values.length && values[at] >= 0 && values[at] <= HIGHEST_PROBABILITY) at++;
  return at === values.length;
}

export class FieldReader {
  /** The model's name, once it is known, for errors. */
  name?: string;
  order: ByteOrder = 'little-endian';

  integers(count: number): Reading<Int32Array> {
    return this.#fill(new Int32Array(count));
  }

  floats(count: number): Reading<Float32Array> {
    return this.#fill(new Float32Array(count));
  }

  probabilities(count: number): Reading<Float32Array> {
    return this.probabilitiesInto(new Float32Array(count));
  }

  * probabilitiesInto(values: Float32Array): Reading<Float32Array> {
    demand(areProbabilities(yield* this.#fill(values)), 'a probability is not between 0 and 1');
    return values;
  }

  * text(): Reading<string> {
    const length = (yield* this.integers(1))[0] >>> 0;
    if (length > MAX_HEADER_BYTES) {
      throw new HmmstreamError('limit', `a text claims ${length} bytes; the limit is ${MAX_HEADER_BYTES}`);
    }
    const bytes = yield length;
    const end = bytes.includes(0) ? bytes.indexOf(0) : length;
    demand(length - end < SECTOR_BYTES, ZEROED);
    return decodeText(bytes, 0, end).trimEnd();
  }

  * #fill<Words extends Int32Array | Float32Array>(words: Words): Reading<Words> {
    const source = yield words.byteLength;
    const bytes = Buffer.from(words.buffer, words.byteOffset, words.byteLength);
    bytes.set(source);
    reorder(bytes, this.order);
    return words;
  }
}

/** Collects the fields of a record. */
export class FieldWriter {
  readonly #parts: Uint8Array[] = [];

  constructor(private readonly order: ByteOrder = 'little-endian') {}

  bytes(bytes: Uint8Array): void {
    this.#parts.push(bytes);
  }

  integers(values: ArrayLike<number>): void {
    this.bytes(reorder(Buffer.from(new Int32Array(values).buffer), this.order));
  }

  /** Little-endian only. */
  shorts(values: ArrayLike<number>): void {
    const bytes = Buffer.alloc(2 * values.length);
    const view = new DataView(bytes.buffer);
    for (let at = 0; at < values.length; at++) view.setInt16(2 * at, values[at], true);
    this.bytes(bytes);
  }

  floats(values: ArrayLike<number>): void {
    this.bytes(reorder(Buffer.from(new Float32Array(values).buffer), this.order));
  }

  /** The length counts the final NUL. */
  text(...lines: string[]): void {
    const bytes = Buffer.from(`${lines.map(printable).join('\n')}\0`);
    this.integers([bytes.length]);
    this.bytes(bytes);
  }

  finish(): Buffer {
    return Buffer.concat(this.#parts);
  }
}
