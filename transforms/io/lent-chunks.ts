// Chunks of a stream that lie in borrowed memory. Whoever takes one must release it, and may first write in the room
// that comes before it in its buffer.
import type { Duplex } from 'node:stream';
import { copyBytes } from '../../lib/base/bytes.js';
import { createStage } from '../core/stage.js';
import { borrow, release } from '../threads/shared-memory.js';

/** Nearly any record fits, so a reader can join the end of one chunk to the next without moving that. */
export const ROOM_BEFORE = 2 ** 17;
const COPY_BYTES = 2 ** 16;

/** The event by which a reader tells its source that it may lend from now on. */
export const TAKES_LENT_CHUNKS = Symbol('takes lent chunks');

const borrowers = new WeakSet<Duplex>();

export const isBorrower = (stage: Duplex): boolean => borrowers.has(stage);

export const borrowChunk = (bytes: number): Buffer => borrow(ROOM_BEFORE + bytes).subarray(ROOM_BEFORE);

/** Marks a stage that releases its chunks, or hands them on to one that does. */
export function takesLentChunks(stage: Duplex): Duplex {
  borrowers.add(stage);
  return stage;
}

/** The stages, made fit for lent chunks: unless the first takes them, it is given copies. */
export function forLentChunks(stages: Duplex[]): Duplex[] {
  if (isBorrower(stages[0])) return stages;
  const copier = createStage<Buffer, Uint8Array>({
    bytesIn: true,
    bytesOut: true,
    * transform(chunk) {
      for (let at = 0; at < chunk.length; at += COPY_BYTES) {
        const copy = Buffer.allocUnsafe(Math.min(chunk.length - at, COPY_BYTES));
        copyBytes(chunk.subarray(at), copy);
        yield copy;
      }
      release(chunk);
    },
  });
  return [copier, ...stages];
}
