// An access point is all that is needed to inflate a gzip file from its middle, and still check every member's trailer.
import type { CheckState } from '../../../lib/gzip/checksum.js';
import type { Cursor } from '../../../lib/gzip/inflater.js';

export interface AccessPoint {
  cursor: Cursor;
  window: Uint8Array;
  check: CheckState;
  /** The bytes of text between the cursor and the point. */
  skipped: number;
}

const points = new WeakMap<Uint8Array, AccessPoint>();

export function startingAt(point: AccessPoint, chunk: Buffer): Buffer {
  points.set(chunk, point);
  return chunk;
}

/** The point of a byte of a chunk, if that is the very chunk that was inflated. */
export function accessPointIn(chunk: Uint8Array, offset: number): AccessPoint | undefined {
  const point = points.get(chunk);
  return point && { ...point, skipped: point.skipped + offset };
}
