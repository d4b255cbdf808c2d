// Compressed bytes that any thread can read: those of a file where they are, and those of a stream in shared memory.
import { borrow, release, retain } from '../../threads/shared-memory.js';
import { copyBytes, type FileRange, sliceAddress } from '../address.js';
import type { Excerpt } from './gzip-jobs.js';

export interface GzipSource {
  /** The bytes so far, and whether they are all. */
  readonly length: number;
  readonly isWhole: boolean;
  /** Gives `use` the bytes from `start` to `end`, or as many as there are, until its promise is fulfilled. */
  lend<Result>(start: number, end: number, use: (excerpt: Excerpt) => Promise<Result>): Promise<Result>;
  /** Tells that no byte before `start` will be asked for again, and that those up to `end` soon will. */
  advance(start: number, end: number): void;
  /** Resolves when there are more than `length` bytes, or there will be no more. */
  waitForMore(length: number): Promise<void>;
}

/** `onBytes` is told of the bytes as they are used up. */
export function fileSource(file: FileRange, onBytes?: (count: number) => void): GzipSource {
  let used = 0;
  return {
    length: file.length,
    isWhole: true,
    lend: (start, end, use) => use({ start, parts: [sliceAddress(file, start, end)] }),
    advance(start) {
      onBytes?.(start - used);
      used = start;
    },
    waitForMore: async () => {},
  };
}

const SEGMENT_BYTES = 2 ** 20;

/** Reads ahead only as far as it has been told to. */
export class StreamSource implements GzipSource {
  length = 0;
  isWhole = false;
  readonly #input: AsyncIterator<Uint8Array>;
  /** By their number in the stream. All are full but the last. */
  readonly #segments = new Map<number, Buffer>();
  #wanted = 0;
  #reading?: Promise<void>;

  constructor(input: AsyncIterator<Uint8Array>) {
    this.#input = input;
  }

  async lend<Result>(start: number, end: number, use: (excerpt: Excerpt) => Promise<Result>): Promise<Result> {
    const parts = this.bytes(start, end).map(retain);
    const result = await use({ start, parts });
    parts.forEach(release);
    return result;
  }

  /** Valid until the source advances past them. */
  bytes(start: number, end: number): Buffer[] {
    const parts: Buffer[] = [];
    for (let at = start; at < Math.min(end, this.length); at += parts[parts.length - 1].length) {
      const number = Math.floor(at / SEGMENT_BYTES);
      const first = number * SEGMENT_BYTES;
      parts.push((this.#segments.get(number) as Buffer).subarray(at - first, Math.min(end, this.length) - first));
    }
    return parts;
  }

  advance(start: number, end: number): void {
    for (const [number, segment] of this.#segments) {
      if ((number + 1) * SEGMENT_BYTES > start) break;
      this.#segments.delete(number);
      release(segment);
    }
    this.#wanted = end;
    this.#readAhead();
  }

  async waitForMore(length: number): Promise<void> {
    while (this.length <= length && !this.isWhole) await this.#read();
  }

  close(): void {
    this.advance(Infinity, 0);
  }

  /** A failed read stays in `#reading`, for whoever next waits. */
  #readAhead(): void {
    if (this.length < this.#wanted && !this.isWhole && !this.#reading) this.#read().catch(() => {});
  }

  #read(): Promise<void> {
    return this.#reading ??= this.#input.next().then(({ done, value }) => {
      if (done) this.isWhole = true;
      else this.#append(value);
      this.#reading = undefined;
      this.#readAhead();
    });
  }

  #append(chunk: Uint8Array): void {
    for (let rest = chunk; rest.length > 0;) {
      const [number, at] = [Math.floor(this.length / SEGMENT_BYTES), this.length % SEGMENT_BYTES];
      if (at === 0) this.#segments.set(number, borrow(SEGMENT_BYTES));
      const taken = copyBytes(rest, this.#segments.get(number) as Buffer, at);
      this.length += taken;
      rest = rest.subarray(taken);
    }
  }
}
