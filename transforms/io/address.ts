// Where bytes are, in a form that any thread can read: a view of memory, or a range of an open file.
import { readSync } from 'node:fs';
import { asBuffer, copyBytes } from '../../lib/base/bytes.js';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';

export { asBuffer, copyBytes };

export interface FileRange {
  descriptor: number;
  start: number;
  length: number;
}

/** Posting a view copies its whole buffer, unless that is shared. */
export type Address = Uint8Array | FileRange;

/** A boundary is usually within the first of these, and is sought in the second among chromosomes. */
const PROBE_BYTES = { first: 2 ** 12, most: 2 ** 20 };
/** More than any boundary needs to see of the text before it. */
const PROBE_OVERLAP = 16;

export function sliceAddress(address: Address, from: number, to = address.length): Address {
  if (address instanceof Uint8Array) return address.subarray(from, to);
  return { descriptor: address.descriptor, start: address.start + from, length: Math.min(to, address.length) - from };
}

/** Fills `target` with the bytes from `from` on. */
export function readInto(address: Address, target: Uint8Array, from = 0): void {
  if (address instanceof Uint8Array) return void copyBytes(address.subarray(from), target);
  try {
    for (let filled = 0, got; filled < target.length; filled += got) {
      got = readSync(address.descriptor, target, filled, target.length - filled, address.start + from + filled);
      if (got === 0) throw new HmmstreamError('io', 'the file became shorter while it was being read');
    }
  } catch (error) {
    throw asIoError(error, 'read');
  }
}

/** The bytes where they lie in memory; or, from a file, in `room` or else in a buffer of their own. */
export function readAddress(address: Address, room?: Buffer): Buffer {
  if (address instanceof Uint8Array) return asBuffer(address);
  const bytes = room?.subarray(0, address.length) ?? Buffer.allocUnsafeSlow(address.length);
  readInto(address, bytes);
  return bytes;
}

/** Memory that is used again, for what is needed only for a moment. */
export function createRoom(): (bytes: number) => Buffer {
  let room = Buffer.alloc(0);
  return (bytes) => (room = bytes > room.length ? Buffer.allocUnsafeSlow(2 * bytes) : room);
}

const roomForProbe = createRoom();

/** The first place at `from` or later where the bytes can be cut, or else their end. `find` gives −1 for none. */
export function nextBoundary(address: Address, from: number, find: (text: Buffer, from: number) => number): number {
  for (let at = from, size = PROBE_BYTES.first; at < address.length; size = Math.min(4 * size, PROBE_BYTES.most)) {
    const start = Math.max(at - PROBE_OVERLAP, 0);
    const probe = sliceAddress(address, start, start + size);
    const found = find(readAddress(probe, roomForProbe(size)), at - start);
    if (found >= 0) return start + found;
    at = start + size;
  }
  return address.length;
}
