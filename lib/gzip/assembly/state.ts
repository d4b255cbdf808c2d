// The buffers of the DEFLATE kernel, and where it stands in them. Both are small enough to stay in the processor's
// cache: lib/gzip/inflater.ts refills the one and empties the other.

export const WINDOW: i32 = 32_768;

export const INPUT_BYTES: i32 = 1 << 17;
/** A block's header is read before its end is checked, so the longest must fit after the input. */
export const INPUT: usize = memory.data(INPUT_BYTES + 1024, 64);

/** The output follows the window. Its symbols are bytes, or 16 bits where the window is unknown. */
export const OUTPUT_SYMBOLS: i32 = 1 << 18;
export const OUTPUT: usize = memory.data(2 * (WINDOW + OUTPUT_SYMBOLS + 512), 64);

/** Why a call returned. lib/gzip/kernel.ts has the same numbers. */
export const enum Status {
  Done, Starved, Full,
  SymbolCount, LengthCode, LengthRepeat, NoEndOfBlock, LiteralCode, DistanceCode,
  BadLiteral, BadDistance, TooFarBack,
}

/** 32-bit words: the next bit of the input, the bit at which it ends, and the next symbol of the output. */
export const PLACE: usize = memory.data(12, 4);

@inline export function nextBit(): u32 {
  return load<u32>(PLACE);
}

@inline export function setNextBit(bit: u32): void {
  store<u32>(PLACE, bit);
}

@inline export function endBit(): u32 {
  return load<u32>(PLACE, 4);
}

@inline export function nextSymbol(): u32 {
  return load<u32>(PLACE, 8);
}

@inline export function setNextSymbol(symbol: u32): void {
  store<u32>(PLACE, symbol, 8);
}

/** At least 57 bits of the input, from `bit` on. */
@inline export function peek(bit: u32): u64 {
  return load<u64>(bit >> 3, INPUT) >> (bit & 7);
}

@inline export function lowBits(bits: u64, count: u32): u32 {
  return <u32>bits & (1 << count) - 1;
}
