// Canonical Huffman codes (RFC 1951, §3.2.2), decoded without a table.
//
// Read with its first bit highest and padded to 15 bits, a codeword is less than every longer one. So its length is one
// more than the number of lengths whose last codeword lies below it, and its rank among the symbols follows by a sum.

export const LONGEST_CODEWORD: u32 = 15;

// A code holds, in 16-bit words: for each length, the last 15-bit number that it or a shorter one covers; for each
// length, the rank of its first symbol less its first codeword; the symbols by rank; and their codewords as the input
// has them, first bit lowest.
const RANK_OFFSETS = 32, SYMBOLS = 64, CODEWORDS = SYMBOLS + 2 * 320, SIZE = CODEWORDS + 2 * 320;
const CODE_BYTES = SIZE + 16;

export const LENGTH_CODE: usize = memory.data(CODE_BYTES, 16);
export const LITERAL_CODE: usize = memory.data(CODE_BYTES, 16);
export const DISTANCE_CODE: usize = memory.data(CODE_BYTES, 16);

const COUNTS = memory.data(32, 16);
const REVERSED = memory.data(256);

export function prepareCodes(): void {
  for (let byte = 1; byte < 256; byte++) store<u8>(byte, load<u8>(byte >> 1, REVERSED) >> 1 | byte << 7, REVERSED);
}

/** The low 15 bits in the opposite order. */
@inline function reverse(bits: u32): u32 {
  return <u32>load<u8>(bits & 255, REVERSED) << 7 | <u32>load<u8>(bits >> 8 & 127, REVERSED) >> 1;
}

export const enum Fill { Complete, AtMostOneBit, Invalid }

/** Makes the code in which each of `count` symbols has the length given, or no codeword for a length of 0. */
export function makeCode(code: usize, lengths: usize, count: u32): Fill {
  v128.store(COUNTS, i16x8.splat(0));
  v128.store(COUNTS, i16x8.splat(0), 16);
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const length = <u32>load<u8>(lengths + symbol);
    if (length) store<u16>(2 * length, load<u16>(2 * length, COUNTS) + 1, COUNTS);
  }
  const oneBitCount = <u32>load<u16>(COUNTS, 2);
  let codeword: u32 = 0, rank: u32 = 0;
  store<i16>(code, -1);
  for (let length: u32 = 1; length <= LONGEST_CODEWORD; length++) {
    const ofLength = <u32>load<u16>(2 * length, COUNTS);
    codeword <<= 1;
    store<u16>(code + 2 * length, rank - codeword, RANK_OFFSETS);
    store<u16>(2 * length, rank, COUNTS);
    codeword += ofLength;
    rank += ofLength;
    store<u16>(code + 2 * length, (codeword << LONGEST_CODEWORD - length) - 1);
  }
  const isComplete = codeword == 1 << LONGEST_CODEWORD;
  if (!isComplete && (rank > 1 || rank != oneBitCount)) return Fill.Invalid;

  store<u32>(code, rank, SIZE);
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const length = <u32>load<u8>(lengths + symbol);
    if (!length) continue;
    const place = <u32>load<u16>(2 * length, COUNTS);
    store<u16>(2 * length, place + 1, COUNTS);
    store<u16>(code + 2 * place, symbol, SYMBOLS);
    const word = place - load<u16>(code + 2 * length, RANK_OFFSETS) & 0xffff;
    store<u16>(code + 2 * place, reverse(word << LONGEST_CODEWORD - length), CODEWORDS);
  }
  return isComplete ? Fill.Complete : Fill.AtMostOneBit;
}

/** The number of symbols that have codewords. They are ranked from the shortest. */
@inline export function symbolCount(code: usize): u32 {
  return load<u32>(code, SIZE);
}

@inline export function symbolAt(code: usize, rank: u32): u32 {
  return load<u16>(code + 2 * rank, SYMBOLS);
}

@inline export function codewordAt(code: usize, rank: u32): u32 {
  return load<u16>(code + 2 * rank, CODEWORDS);
}

/** What an incomplete code gives for the bit that it leaves unused. */
const NO_SYMBOL: u32 = 0xffff;

/** The symbol with which `bits` begin, times 16, plus the length of its codeword. */
@inline export function decodeSymbol(code: usize, bits: u64): u32 {
  const number = reverse(<u32>bits);
  const numbers = i16x8.splat(<i16>number);
  const below = i8x16.narrow_i16x8_s(i16x8.gt_s(numbers, v128.load(code)), i16x8.gt_s(numbers, v128.load(code, 16)));
  const length = <u32>popcnt(i8x16.bitmask(below));
  if (length > LONGEST_CODEWORD) return NO_SYMBOL << 4 | 1;
  const rank = (number >> LONGEST_CODEWORD - length) + load<u16>(code + 2 * length, RANK_OFFSETS) & 0xffff;
  return symbolAt(code, rank) << 4 | length;
}
