// Undoes Zstandard (RFC 8878) with zstddec, which is the reference decoder compiled to WebAssembly.
import { ZSTDDecoder } from 'zstddec/stream';
import { damaged } from './damage.js';
import { FrameChecker } from './zstd-frames.js';

const PIECE_BYTES = 2 ** 16;
/** A skippable frame with no content. */
const SMALLEST_FRAME_BYTES = 8;

export async function* decompressZstd(input: AsyncIterableIterator<Buffer>): AsyncGenerator<Uint8Array> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  const frames = new FrameChecker();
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
  for (;;) {
    if (held.length === 0 && !isLast) {
      const { done = false, value = held } = await input.next();
      [isLast, held] = [done, value];
      frames.check(held);
    }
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
