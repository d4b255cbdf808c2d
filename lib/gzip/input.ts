// Keeps the kernel's input buffer filled from compressed bytes that can be read at any position.
import { END_BIT, kernel, NEXT_BIT } from './kernel.js';
import { BGZF_START, fitsBgzf } from './member-header.js';

/** Fills the start of `target` with the bytes from `position` on, and returns how many: 0 if there are none. */
export type ReadAt = (target: Uint8Array, position: number) => number;

/** No header of a block or of a BGZF member is longer. */
const LONGEST_HEADER_BITS = 8 * 600;
const BGZF_MAGIC = Buffer.from(BGZF_START.slice(0, 4));

export class Input {
  readonly #kernel = kernel();
  readonly #read: ReadAt;
  /** The position of the buffer's first byte. */
  #start: number;

  constructor(read: ReadAt, bit: number) {
    this.#read = read;
    this.#start = Math.floor(bit / 8);
    this.#kernel.place[NEXT_BIT] = bit % 8;
    this.#kernel.place[END_BIT] = 0;
  }

  /** The next bit, counted from the start of the file. */
  get bit(): number {
    return 8 * this.#start + this.#kernel.place[NEXT_BIT];
  }

  get bitsLeft(): number {
    const { place } = this.#kernel;
    return place[END_BIT] - place[NEXT_BIT];
  }

  /** The whole bytes in the buffer, once the input is at the start of one. */
  get bytes(): Buffer {
    const { input, place } = this.#kernel;
    return input.subarray(place[NEXT_BIT] >> 3, place[END_BIT] >> 3);
  }

  /** Up to eight of the bits that are left. */
  peek(count: number): number {
    const { input, place } = this.#kernel;
    const at = place[NEXT_BIT] >> 3;
    return ((input[at] | (input[at + 1] << 8)) >> (place[NEXT_BIT] & 7)) & ((1 << count) - 1);
  }

  skip(bits: number): void {
    this.#kernel.place[NEXT_BIT] += bits;
  }

  skipToByte(): void {
    this.skip(-this.#kernel.place[NEXT_BIT] & 7);
  }

  /** Drops the bytes that have been used and reads on. Returns whether there was more. */
  refill(): boolean {
    const { input, place } = this.#kernel;
    const used = place[NEXT_BIT] >> 3;
    const kept = (place[END_BIT] >> 3) - used;
    input.copyWithin(0, used, used + kept);
    this.#start += used;
    const added = this.#read(input.subarray(kept), this.#start + kept);
    place[NEXT_BIT] &= 7;
    place[END_BIT] = 8 * (kept + added);
    return added > 0;
  }

  /** Moves to the first dynamic block that seems to start before `endBit`. Returns whether there is one. */
  findBlock(endBit: number): boolean {
    return this.#find(endBit, (limit) => this.#kernel.run.findDynamicHeader(limit) !== 0);
  }

  /** The same for a member of BGZF. */
  findBgzfMember(endBit: number): boolean {
    const { input, place } = this.#kernel;
    return this.#find(endBit, (limit) => {
      const bytes = input.subarray(0, place[END_BIT] >> 3);
      const startsMember = (at: number): boolean => bytes.subarray(at, at + BGZF_START.length).every(fitsBgzf);
      let at = bytes.indexOf(BGZF_MAGIC, Math.ceil(place[NEXT_BIT] / 8));
      while (at >= 0 && !startsMember(at)) at = bytes.indexOf(BGZF_MAGIC, at + 1);
      place[NEXT_BIT] = at < 0 ? limit : Math.min(8 * at, limit);
      return place[NEXT_BIT] < limit;
    });
  }

  /** `search` moves to what it finds before a bit of the buffer, or else to that bit. */
  #find(endBit: number, search: (limit: number) => boolean): boolean {
    for (let hasMore = true; hasMore && this.bit < endBit;) {
      if (this.bitsLeft <= LONGEST_HEADER_BITS) hasMore = this.refill();
      const bits = Math.min(endBit - this.bit, this.bitsLeft - (hasMore ? LONGEST_HEADER_BITS : 0));
      if (bits > 0 && search(this.#kernel.place[NEXT_BIT] + bits)) return true;
    }
    return false;
  }
}
