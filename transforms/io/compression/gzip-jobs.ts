// The jobs that inflate gzip on threads. Each reads its own compressed bytes, and writes to shared memory.
import type { Cursor } from '../../../lib/gzip/inflater.js';
import type { ReadAt } from '../../../lib/gzip/input.js';
import { guessBlocks, guessMembers, inflateFrom, replaceMarkers } from '../../../lib/gzip/ranges.js';
import { type Address, readInto } from '../address.js';

/** Consecutive bytes of a gzip file, from its byte `start` on. */
export interface Excerpt {
  start: number;
  parts: Address[];
}

const readerOf = ({ start, parts }: Excerpt): ReadAt => (target, position) => {
  let from = position - start;
  for (const part of parts) {
    if (from < part.length) {
      const filled = target.subarray(0, part.length - from);
      readInto(part, filled, from);
      return filled.length;
    }
    from -= part.length;
  }
  return 0;
};

export const GZIP_JOBS = {
  inflateFrom: (excerpt: Excerpt, from: Cursor, window: Uint8Array, stopBit: number, text: Uint8Array) =>
    inflateFrom(readerOf(excerpt), from, window, stopBit, text),
  guessRange: (excerpt: Excerpt, stopBit: number, output: Uint8Array | Uint16Array) => (output instanceof Uint16Array
    ? guessBlocks(readerOf(excerpt), 8 * excerpt.start, stopBit, output)
    : guessMembers(readerOf(excerpt), 8 * excerpt.start, stopBit, output)),
  replaceMarkers,
};
