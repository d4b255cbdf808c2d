// Inflates one range of a gzip file, so that many threads can share the file. The method is that of Kerbiriou and
// Chikhi (2019, pugz) and of Knespel and Brunst (2023, rapidgzip).
//
// A thread that does not know what precedes its range *guesses* where a block starts, and writes a marker for each byte
// that it should have copied from the window before. The guess counts only if the text before it ends at that very
// bit. Markers are replaced later, when the window is known. All arguments but `read` can be posted between threads.
import { copyBytes } from '../base/bytes.js';
import type { Stretch } from './checksum.js';
import { type Cursor, type Ending, inflate } from './inflater.js';
import { Input, type ReadAt } from './input.js';
import { extendChecksum, FIRST_MARKER, kernel, WINDOW_BYTES } from './kernel.js';
import { Output } from './output.js';

/** `length` counts the bytes or symbols written, which the stretches divide among members. */
export type Inflated = Ending & { length: number; stretches: Stretch[] };

export type Guess = Inflated & { startBit: number };

function inflateInto(output: Output, input: Input, from: Omit<Cursor, 'bit'>, stopBit: number): Inflated {
  return { ...inflate(input, output, from, stopBit), length: output.length, stretches: output.stretches };
}

/** Goes on from a known point, up to the first entry point at or past `stopBit` if input and room last so long. */
export function inflateFrom(
  read: ReadAt, from: Cursor, window: Uint8Array, stopBit: number, text: Uint8Array,
): Inflated {
  return inflateInto(new Output(text, window), new Input(read, from.bit), from, stopBit);
}

/** After a false start the search goes on from where it failed, so that no bit is decoded twice. */
function guess(input: Input, find: () => boolean, attempt: () => Inflated): Guess | undefined {
  while (find()) {
    const startBit = input.bit;
    const inflated = attempt();
    if (!inflated.damage) return { ...inflated, startBit };
    if (input.bit === startBit) input.skip(1);
  }
  return undefined;
}

/** Inflates the dynamic blocks that start between two bits, and any others that follow them, into 16-bit symbols. */
export function guessBlocks(read: ReadAt, startBit: number, stopBit: number, symbols: Uint16Array): Guess | undefined {
  const input = new Input(read, startBit);
  const from = { next: { name: 'block' } } as const;
  return guess(input, () => input.findBlock(stopBit), () => inflateInto(new Output(symbols), input, from, stopBit));
}

/** Inflates the members of BGZF that start between two bits. They need no window, and so no markers. */
export function guessMembers(read: ReadAt, startBit: number, stopBit: number, text: Uint8Array): Guess | undefined {
  const input = new Input(read, startBit);
  const from = { next: { name: 'member' } } as const;
  const attempt = (): Inflated => inflateInto(new Output(text, new Uint8Array()), input, from, stopBit);
  return guess(input, () => input.findBgzfMember(stopBit), attempt);
}

/** Whether a marker stands for a byte before the start of its member. Later symbols only repeat the first ones. */
export function reachesTooFarBack(symbols: Uint16Array, window: Uint8Array): boolean {
  const firstKnown = FIRST_MARKER + WINDOW_BYTES - window.length;
  return firstKnown > FIRST_MARKER
    && symbols.subarray(0, WINDOW_BYTES).some((symbol) => symbol >= FIRST_MARKER && symbol < firstKnown);
}

/** Writes the text of a guess. Returns its stretches with their CRCs. */
export function replaceMarkers(
  symbols: Uint16Array, stretches: readonly Stretch[], window: Uint8Array, text: Uint8Array,
): Stretch[] {
  const { stride } = kernel();
  setWindow(window);
  let done = 0;
  return stretches.map((stretch) => {
    let crc = 0;
    for (const end = done + stretch.length; done < end;) {
      const bytes = replaceInKernel(symbols.subarray(done, Math.min(done + stride, end)));
      copyBytes(bytes, text, done);
      crc = extendChecksum(crc, 0, bytes.length);
      done += bytes.length;
    }
    return { ...stretch, crc };
  });
}

function setWindow(window: Uint8Array): void {
  kernel().window.set(window, WINDOW_BYTES - window.length);
}

function replaceInKernel(symbols: Uint16Array): Uint8Array {
  copyBytes(symbols, kernel().symbols);
  kernel().run.replaceMarkers(symbols.length);
  return kernel().bytes.subarray(0, symbols.length);
}

/** The window after a range, from the one before it. Of a file's work, only this must be done in order. */
export function windowAfter(window: Uint8Array, output: Uint8Array | Uint16Array, inflated: Inflated): Uint8Array {
  const { length, stretches } = inflated;
  const tail = output.subarray(length - Math.min(stretches[stretches.length - 1].length, WINDOW_BYTES), length);
  const kept = stretches.length > 1 ? 0 : Math.min(window.length, WINDOW_BYTES - tail.length);
  const next = new Uint8Array(kept + tail.length);
  next.set(window.subarray(window.length - kept));
  if (tail instanceof Uint16Array) setWindow(window);
  next.set(tail instanceof Uint16Array ? replaceInKernel(tail) : tail, kept);
  return next;
}
