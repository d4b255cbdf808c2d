// Empties the kernel's output buffer into the caller's, and keeps account of the members that the text belongs to.
import { copyBytes } from '../base/bytes.js';
import type { Checksum, Stretch } from './checksum.js';
import { extendChecksum, kernel, NEXT_SYMBOL, OVERSHOOT, STATUSES, WINDOW_BYTES } from './kernel.js';

export class Output {
  /** The last is of the member that is still open. Where there are markers, the CRCs are left at 0. */
  readonly stretches: Stretch[] = [{ crc: 0, length: 0 }];
  /** The symbols that have reached the target. */
  length = 0;
  readonly #kernel = kernel();
  readonly #target: Uint8Array | Uint16Array;
  readonly #buffer: Uint8Array | Uint16Array;
  /** Places in the buffer: the first symbol that a match may use, and the first that the target lacks. */
  #first: number;
  #unsent = WINDOW_BYTES;

  /** Bytes need the `window` of text that comes before them in their member. 16-bit symbols start from markers. */
  constructor(target: Uint8Array | Uint16Array, window?: Uint8Array) {
    const { run, place, bytes, symbols } = this.#kernel;
    this.#target = target;
    this.#buffer = window ? bytes : symbols;
    this.#first = window ? WINDOW_BYTES - window.length : 0;
    if (window) bytes.set(window, this.#first);
    else run.fillWindowWithMarkers();
    place[NEXT_SYMBOL] = WINDOW_BYTES;
  }

  get #limit(): number {
    return Math.min(WINDOW_BYTES + this.#kernel.stride, this.#unsent + this.#target.length - this.length - OVERSHOOT);
  }

  /** Decodes the block for which the kernel has its tables. */
  decode(): string {
    const { run, bytes } = this.#kernel;
    return STATUSES[(this.#buffer === bytes ? run.decodeBytes : run.decodeSymbols)(this.#first, this.#limit)];
  }

  /** Takes as much of a stored block as there is room for, and returns how much. */
  copy(text: Uint8Array): number {
    const { place } = this.#kernel;
    const taken = text.subarray(0, Math.max(this.#limit - place[NEXT_SYMBOL], 0));
    this.#buffer.set(taken, place[NEXT_SYMBOL]);
    place[NEXT_SYMBOL] += taken.length;
    return taken.length;
  }

  endMember(trailer: Checksum): void {
    this.send().trailer = trailer;
    this.stretches.push({ crc: 0, length: 0 });
    this.#first = this.#unsent;
  }

  /** Brings the target up to date. Returns the stretch that grew. */
  send(): Stretch {
    const [start, end] = [this.#unsent, this.#kernel.place[NEXT_SYMBOL]];
    const stretch = this.stretches[this.stretches.length - 1];
    copyBytes(this.#buffer.subarray(start, end), this.#target, this.length * this.#target.BYTES_PER_ELEMENT);
    if (this.#buffer === this.#kernel.bytes) stretch.crc = extendChecksum(stretch.crc, start, end);
    stretch.length += end - start;
    this.length += end - start;
    this.#unsent = end;
    return stretch;
  }

  /** Keeps only the window in the buffer. Returns whether the target has room for more. */
  makeRoom(): boolean {
    this.send();
    const dropped = this.#unsent - WINDOW_BYTES;
    this.#buffer.copyWithin(0, dropped, this.#unsent);
    this.#first = Math.max(this.#first - dropped, 0);
    this.#kernel.place[NEXT_SYMBOL] = this.#unsent = WINDOW_BYTES;
    return this.#limit > WINDOW_BYTES;
  }
}
