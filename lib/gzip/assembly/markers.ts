// Markers stand for the bytes of a window that is not yet known: 256 for its first, and so on.
import { OUTPUT, WINDOW } from './state';

/** The byte that each 16-bit number stands for. The caller puts the window after the first 256. */
export const MEANINGS: usize = memory.data(1 << 16, 64);

export function prepareMarkers(): void {
  for (let byte = 0; byte < 256; byte++) store<u8>(byte, byte, MEANINGS);
}

export function fillWindowWithMarkers(): void {
  for (let at = 0; at < WINDOW; at++) store<u16>(2 * at, 256 + at, OUTPUT);
}

/** Turns the first `count` symbols of the output buffer into bytes, in place. */
export function replaceMarkers(count: u32): void {
  for (let at: u32 = 0; at < count; at += 16) {
    const low = v128.load(2 * at, OUTPUT), high = v128.load(2 * at, OUTPUT + 16);
    if (!v128.any_true(i16x8.shr_u(v128.or(low, high), 8))) {
      v128.store(at, i8x16.narrow_i16x8_u(low, high), OUTPUT);
      continue;
    }
    replaceFour(at);
    replaceFour(at + 4);
    replaceFour(at + 8);
    replaceFour(at + 12);
  }
}

@inline function replaceFour(at: u32): void {
  store<u8>(at, load<u8>(load<u16>(2 * at, OUTPUT), MEANINGS), OUTPUT);
  store<u8>(at, load<u8>(load<u16>(2 * at, OUTPUT + 2), MEANINGS), OUTPUT + 1);
  store<u8>(at, load<u8>(load<u16>(2 * at, OUTPUT + 4), MEANINGS), OUTPUT + 2);
  store<u8>(at, load<u8>(load<u16>(2 * at, OUTPUT + 6), MEANINGS), OUTPUT + 3);
}
