// Reads the starts of files into one buffer, since with thousands of small files a buffer for each costs the most.
import { closeSync, openSync, readSync } from 'node:fs';

let room = Buffer.alloc(0);

/** Up to `length` bytes, which hold only until the next call. */
export function readStart(path: string | URL, length: number): Buffer {
  if (room.length < length) room = Buffer.allocUnsafeSlow(2 * length);
  const descriptor = openSync(path, 'r');
  try {
    let filled = 0;
    for (let got = 1; got > 0 && filled < length; filled += got) {
      got = readSync(descriptor, room, filled, length - filled, filled);
    }
    return room.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}
