// CRC-32 (RFC 1952, §8) without carry-less multiplication, after Russell (2024, "Chorba").
//
// The CRC's polynomial divides x³⁰⁰ + x¹⁵⁵ + x¹¹⁷ + x⁸⁹ + 1, and so also that with x¹²⁸ in place of x. A vector of the
// text can therefore be cancelled by adding it to the vectors 145, 183, 211 and 300 places on:
//
//   folded[i] = text[i] ⊕ folded[i − 145] ⊕ folded[i − 183] ⊕ folded[i − 211] ⊕ folded[i − 300]
//
// What gathers in the last 300 vectors has the CRC of the whole, and only that goes through tables.
import { OUTPUT_SYMBOLS } from './state';

const POLYNOMIAL: u32 = 0xedb88320;
const SPAN: u32 = 16 * 300;

/** Starts with a span of zeros. */
const FOLDED = memory.data(SPAN + OUTPUT_SYMBOLS + 512, 64);
const REMAINDER = memory.data(SPAN, 64);
/** Four tables: the CRC of each byte followed by 0 to 3 zeros. */
const TABLES = memory.data(4 * 1024, 64);

export function prepareChecksum(): void {
  for (let entry: u32 = 0; entry < 1024; entry++) {
    let crc = entry < 256 ? entry : load<u32>(4 * (entry - 256), TABLES);
    for (let bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? POLYNOMIAL : 0);
    store<u32>(4 * entry, crc, TABLES);
  }
}

@inline function lookUp(table: u32, byte: u32): u32 {
  return load<u32>(1024 * table + 4 * (byte & 255), TABLES);
}

function byTables(crc: u32, at: usize, end: usize): u32 {
  for (; at + 4 <= end; at += 4) {
    crc ^= load<u32>(at);
    crc = lookUp(3, crc) ^ lookUp(2, crc >> 8) ^ lookUp(1, crc >> 16) ^ lookUp(0, crc >> 24);
  }
  for (; at < end; at++) crc = crc >> 8 ^ lookUp(0, crc ^ load<u8>(at));
  return crc;
}

@inline function fold(text: usize, at: u32): v128 {
  const near = v128.xor(v128.load(at, FOLDED + SPAN - 16 * 145), v128.load(at, FOLDED + SPAN - 16 * 183));
  const far = v128.xor(v128.load(at, FOLDED + SPAN - 16 * 211), v128.load(at, FOLDED));
  return v128.xor(v128.load(text + at), v128.xor(near, far));
}

/** Extends a CRC by text no longer than the output buffer. */
export function extendChecksum(crc: u32, text: usize, length: u32): u32 {
  if (length < 2 * SPAN) return ~byTables(~crc, text, text + length);
  const whole = length & ~15, cancelled = whole - SPAN;
  // From here, the register is added to the first vector alone.
  store<u32>(FOLDED, ~crc);
  for (let at: u32 = 0; at < cancelled; at += 16) v128.store(at, fold(text, at), FOLDED + SPAN);
  memory.fill(FOLDED + SPAN + cancelled, 0, SPAN);
  for (let at: u32 = 0; at < SPAN; at += 16) v128.store(at, fold(text, cancelled + at), REMAINDER);
  return ~byTables(byTables(0, REMAINDER, REMAINDER + SPAN), text + whole, text + length);
}
