// Keeps bytes where every thread can read them: in shared memory up to a budget, and past that in a temporary file.
import { type Address, copyBytes } from './address.js';
import { ScratchFile } from './scratch-file.js';

const SLAB_BYTES = { least: 2 ** 16, most: 2 ** 24 };

const unreachable = new FinalizationRegistry<ScratchFile<never>>((file) => file.close());

/** Its file is freed once the store has been collected. */
export class ByteStore {
  #room: Uint8Array = new Uint8Array(0);
  #bytesInMemory = 0;
  #file?: ScratchFile<never>;

  constructor(private readonly hasRoomFor: (bytes: number) => boolean) {}

  add(bytes: Uint8Array): Address {
    const place = this.reserve(bytes.length);
    if (place) {
      copyBytes(bytes, place);
      return place;
    }
    if (!this.#file) unreachable.register(this, this.#file = new ScratchFile());
    return this.#file.addressOf(this.#file.appendBytes(bytes));
  }

  /** Room in memory, if there is any, for a thread to fill. Rooms follow each other, so whole words stay aligned. */
  reserve(bytes: number): Uint8Array | undefined {
    if (this.#file || !this.hasRoomFor(this.#bytesInMemory + bytes)) return undefined;
    if (bytes > this.#room.length) {
      const size = Math.min(Math.max(this.#bytesInMemory, SLAB_BYTES.least), SLAB_BYTES.most);
      this.#room = new Uint8Array(new SharedArrayBuffer(Math.max(size, bytes)));
    }
    const place = this.#room.subarray(0, bytes);
    this.#room = this.#room.subarray(bytes);
    this.#bytesInMemory += bytes;
    return place;
  }

  /** Tells that so much of a room was never touched, and so takes no memory. */
  refund(bytes: number): void {
    this.#bytesInMemory -= bytes;
  }
}
