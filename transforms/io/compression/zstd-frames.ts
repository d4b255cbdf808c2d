// Follows the frames of Zstandard data (RFC 8878, §3.1) ahead of the decoder, which fails in the same way for
// damage and for a sound frame that needs more than it has.
import { beyondDecoder } from './damage.js';

const FRAME_MAGIC = 0xfd2fb528;
/** The lowest four bits may be any. */
const SKIPPABLE_MAGIC = 0x184d2a50;
const SINGLE_SEGMENT = 0x20, HAS_CHECKSUM = 0x04;
const RUN_LENGTH_BLOCK = 1;
/** The decoder keeps to the memory that `zstd -d` allows itself unless it is told otherwise. */
const LARGEST_WINDOW = 2 ** 27;

/** Yields a field's width and is resumed with its value; or yields a number of bytes to pass over. */
type Walk = Generator<{ read: number } | { skip: number }, void, number>;

function* checkHeader(descriptor: number): Walk {
  const isSingleSegment = (descriptor & SINGLE_SEGMENT) !== 0;
  const code = isSingleSegment ? 0 : yield { read: 1 };
  const dictionary = yield { read: [0, 1, 2, 4][descriptor & 3] };
  const contentSize = yield { read: [isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6] };
  // A single segment states no window: it is as long as the content.
  const window = isSingleSegment ? contentSize : 2 ** (10 + (code >> 3)) * (1 + (code & 7) / 8);
  if (dictionary !== 0) throw beyondDecoder('format', 'the zstd data needs a dictionary', 'zstd -dc -D DICTIONARY');
  if (window > LARGEST_WINDOW) {
    throw beyondDecoder('limit', 'the zstd data needs a window of over 128 MB', 'zstd -dc --long=31');
  }
}

/** It ends at the first thing that is no frame, which is for the decoder to refuse. */
function* walkFrames(): Walk {
  for (;;) {
    const magic = yield { read: 4 };
    if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      yield { skip: yield { read: 4 } };
      continue;
    }
    if (magic !== FRAME_MAGIC) return;
    const descriptor = yield { read: 1 };
    yield* checkHeader(descriptor);
    for (let isLast = false; !isLast;) {
      const block = yield { read: 3 };
      isLast = (block & 1) === 1;
      yield { skip: (block >> 1 & 3) === RUN_LENGTH_BLOCK ? 1 : block >> 3 };
    }
    if (descriptor & HAS_CHECKSUM) yield { skip: 4 };
  }
}

export class FrameChecker {
  readonly #walk = walkFrames();
  #step = this.#walk.next();
  /** How many bytes of the step have come, and their little-endian value. */
  #taken = 0;
  #value = 0;

  /** Takes the next bytes, and fails if they open a frame that the decoder cannot read. */
  check(bytes: Uint8Array): void {
    for (let at = 0; !this.#step.done; this.#step = this.#walk.next(this.#value), this.#taken = this.#value = 0) {
      const step = this.#step.value;
      const wanted = 'read' in step ? step.read : step.skip;
      const count = Math.min(wanted - this.#taken, bytes.length - at);
      if ('read' in step) for (let i = 0; i < count; i++) this.#value += bytes[at + i] * 256 ** (this.#taken + i);
      at += count;
      this.#taken += count;
      if (this.#taken < wanted) return;
    }
  }
}
