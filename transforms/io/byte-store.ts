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

  /** Bytes in memory follow each other, so whole words stay aligned. */
  add(bytes: Uint8Array): Address {
    if (this.#file || !this.hasRoomFor(this.#bytesInMemory + bytes.length)) {
      if (!this.#file) unreachable.register(this, this.#file = new ScratchFile());
      return this.#file.addressOf(this.#file.appendBytes(bytes));
    }
    if (bytes.length > this.#room.length) {
      const size = Math.min(Math.max(this.#bytesInMemory, SLAB_BYTES.least), SLAB_BYTES.most);
      this.#room = new Uint8Array(new SharedArrayBuffer(Math.max(size, bytes.length)));
    }
    const place = this.#room.subarray(0, bytes.length);
    copyBytes(bytes, place);
    this.#room = this.#room.subarray(bytes.length);
    this.#bytesInMemory += bytes.length;
    return place;
  }
}
