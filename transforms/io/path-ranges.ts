// Ranges of a file by its path, for any thread to read. No descriptor stays open, so the files may be thousands.
import { closeSync, openSync } from 'node:fs';
import { asIoError, inFile } from '../../lib/base/errors.js';
import { type Address, nextBoundary, readAddress } from './address.js';

export interface PathRange {
  path: string;
  start: number;
  length: number;
}

/** Lends `use` the address of a range of a file. */
export function withAddress<Result>({ path, start, length }: PathRange, use: (address: Address) => Result): Result {
  let descriptor: number | undefined;
  try {
    return use({ descriptor: descriptor = openSync(path, 'r'), start, length });
  } catch (error) {
    throw inFile(asIoError(error, 'read'), path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readLineRange(range: PathRange): string[] {
  return withAddress(range, readAddress).toString().split('\n').slice(0, -1);
}

const afterLine = (text: Buffer, from: number): number => text.indexOf('\n', from) + 1 || -1;

/** Ranges of `bytes` or a little more. Each ends with a line that starts with `last`, of up to 15 characters. */
export function* cutLines(whole: PathRange, bytes: number, last = ''): Generator<PathRange> {
  const inLastLine = (text: Buffer, from: number): number =>
    text.indexOf(`\n${last}`, Math.max(from - last.length, 0)) + 1 || -1;
  for (let from = 0, to: number; from < whole.length; from = to) {
    to = whole.length - from <= bytes
      ? whole.length
      : withAddress(whole, (address) =>
          nextBoundary(address, last ? nextBoundary(address, from + bytes, inLastLine) : from + bytes, afterLine));
    yield { path: whole.path, start: whole.start + from, length: to - from };
  }
}
