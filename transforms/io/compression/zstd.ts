// Undoes Zstandard (RFC 8878) with zstddec, which is the reference decoder compiled to WebAssembly.
import { ZSTDDecoder } from 'zstddec/stream';
import { HmmstreamError } from '../../../lib/base/errors.js';
import { damaged } from './damage.js';

const PIECE_BYTES = 2 ** 16;
/** A skippable frame with no content. */
const SMALLEST_FRAME_BYTES = 8;
const FRAME_MAGIC = 0xfd2fb528;
const LARGEST_WINDOW_LOG = 27;

/** The decoder keeps to the memory that `zstd -d` allows itself unless it is told otherwise. */
function refuseLongWindow(head: Buffer): void {
  const statesWindow = head.length > 5 && head.readUInt32LE() === FRAME_MAGIC && (head[4] & 0x20) === 0;
  if (!statesWindow || 10 + (head[5] >> 3) <= LARGEST_WINDOW_LOG) return;
  const advice = 'pipe it through "zstd -dc --long=31" and give - as the file';
  throw new HmmstreamError('limit', `the zstd data needs a window of over 128 MB; ${advice}`);
}

export async function* decompressZstd(input: AsyncIterableIterator<Buffer>): AsyncGenerator<Uint8Array> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  let held: Buffer = Buffer.alloc(0);
  let isLast = false;
  let wasAllTaken = false;
  // At an error the decoder does not throw, but gives nothing for ever. Otherwise it gives nothing only at the end of
  // a piece or a frame, so a piece cannot account for more such steps than it can hold frames.
  let emptyStepsLeft = 0;

  // It asks for input without waiting, but only once in a step, so some is held ready before each.
  function* pieces(): Generator<Buffer> {
    while (held.length > 0) {
      const piece = held.subarray(0, PIECE_BYTES);
      held = held.subarray(piece.length);
      emptyStepsLeft = 2 + piece.length / SMALLEST_FRAME_BYTES;
      yield piece;
    }
    wasAllTaken = true;
  }

  const steps = decoder.decodeStreaming(pieces());
  for (let isFirst = true; ; isFirst = false) {
    if (held.length === 0 && !isLast) {
      const { done = false, value = held } = await input.next();
      [isLast, held] = [done, value];
    }
    if (isFirst) refuseLongWindow(held);
    let step: IteratorResult<Uint8Array>;
    try {
      step = steps.next();
    } catch (error) {
      throw damaged('zstd', wasAllTaken, error);
    }
    if (step.done) return;
    if (step.value.length > 0) yield step.value;
    else if (--emptyStepsLeft < 0) throw damaged('zstd', false);
  }
}
