// Reads the header of a block with Huffman codes (RFC 1951, §3.2.6 and 3.2.7), and finds one at an unknown bit.
import { decodeSymbol, DISTANCE_CODE, Fill, LENGTH_CODE, LITERAL_CODE, makeCode } from './huffman';
import { endBit, lowBits, nextBit, peek, setNextBit, Status } from './state';

export const END_OF_BLOCK: u32 = 256;
export const LITERAL_SYMBOLS: u32 = 286, DISTANCE_SYMBOLS: u32 = 30;

/** The lengths of a block's codewords, which are all that is needed to go on in the middle of it. */
export const CODE_LENGTHS_BYTES: i32 = 320;
export const CODE_LENGTHS: usize = memory.data(CODE_LENGTHS_BYTES, 16);
export const DISTANCE_LENGTHS: usize = CODE_LENGTHS + 288;

/** The lengths as the header lists them, with room for the longest repeat. */
const LISTED = memory.data(CODE_LENGTHS_BYTES + 160, 16);
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);
/** The type and the three counts. */
const COUNTS_BITS = 17;

/** For four lengths of three bits, the 128ths of all codewords that they use up. */
const SHARES = memory.data(2 * 4096, 2);

export function prepareHeaders(): void {
  for (let lengths = 1; lengths < 4096; lengths++) {
    store<u16>(2 * lengths, <i32>load<u16>(2 * (lengths >> 3), SHARES) + (128 >> (lengths & 7) & 127), SHARES);
  }
}

export function makeBlockCodes(): Status {
  if (makeCode(LITERAL_CODE, CODE_LENGTHS, 288) == Fill.Invalid) return Status.LiteralCode;
  return makeCode(DISTANCE_CODE, DISTANCE_LENGTHS, 32) == Fill.Invalid ? Status.DistanceCode : Status.Done;
}

export function setFixedLengths(): void {
  memory.fill(CODE_LENGTHS, 8, 288);
  memory.fill(CODE_LENGTHS + 144, 9, 112);
  memory.fill(CODE_LENGTHS + 256, 7, 24);
  memory.fill(DISTANCE_LENGTHS, 5, 32);
}

function readListedLengths(count: u32): Status {
  let bit = nextBit(), listed: u32 = 0;
  while (listed < count) {
    const bits = peek(bit);
    const decoded = decodeSymbol(LENGTH_CODE, bits);
    const symbol = decoded >> 4, used = decoded & 15;
    bit += used;
    if (symbol < 16) {
      store<u8>(listed++, symbol, LISTED);
      continue;
    }
    const extraBits: u32 = symbol == 18 ? 7 : symbol - 14;
    const repeats = lowBits(bits >> used, extraBits) + (symbol == 18 ? 11 : 3);
    bit += extraBits;
    if (symbol == 16 && listed == 0) break;
    const lengths = i8x16.splat(symbol == 16 ? load<i8>(LISTED + listed - 1) : 0);
    for (let done: u32 = 0; done < repeats; done += 16) v128.store(listed + done, lengths, LISTED);
    listed += repeats;
  }
  setNextBit(bit);
  return listed == count ? Status.Done : Status.LengthRepeat;
}

function readCodes(): Status {
  const counts = peek(nextBit()), lengths = peek(nextBit() + COUNTS_BITS);
  const literalCount = lowBits(counts >> 3, 5) + 257, distanceCount = lowBits(counts >> 8, 5) + 1;
  const lengthCount = lowBits(counts >> 13, 4) + 4;
  setNextBit(nextBit() + COUNTS_BITS);
  if (literalCount > LITERAL_SYMBOLS || distanceCount > DISTANCE_SYMBOLS) return Status.SymbolCount;

  for (let at: u32 = 0; at < 19; at++) {
    store<u8>(load<u8>(at, LENGTH_ORDER), at < lengthCount ? lowBits(lengths >> 3 * at, 3) : 0, LISTED);
  }
  setNextBit(nextBit() + 3 * lengthCount);
  if (makeCode(LENGTH_CODE, LISTED, 19) != Fill.Complete) return Status.LengthCode;

  const status = readListedLengths(literalCount + distanceCount);
  if (status != Status.Done) return status;
  if (!load<u8>(LISTED + END_OF_BLOCK)) return Status.NoEndOfBlock;
  memory.fill(CODE_LENGTHS, 0, CODE_LENGTHS_BYTES);
  memory.copy(CODE_LENGTHS, LISTED, literalCount);
  memory.copy(DISTANCE_LENGTHS, LISTED + literalCount, distanceCount);
  return makeBlockCodes();
}

/** Reads a dynamic block's header from its very first bit, and makes its codes. It moves on only if it is done. */
export function readDynamicHeader(): Status {
  const start = nextBit();
  let status = readCodes();
  if (nextBit() > endBit()) status = Status.Starved;
  if (status != Status.Done) setNextBit(start);
  return status;
}

/** Whether the code for the lengths is complete, as it is at about one place in 300 by chance. */
@inline function hasCompleteLengthCode(bit: u32): bool {
  const lengths = peek(bit + COUNTS_BITS) & (<u64>1 << 3 * (lowBits(peek(bit + 13), 4) + 4)) - 1;
  return share(lengths) + share(lengths >> 12) + share(lengths >> 24) + share(lengths >> 36) + share(lengths >> 48)
    == 128;
}

@inline function share(lengths: u64): u32 {
  return load<u16>(2 * lowBits(lengths, 12), SHARES);
}

/** Moves to the first bit before `limit` at which a whole and valid dynamic header starts, or else to `limit`. */
export function findDynamicHeader(limit: u32): bool {
  for (let first = nextBit(); first < limit; first += 32) {
    // 32 places at once: the type is 2, and neither count of symbols is 30 or 31.
    const bits = peek(first);
    const fourOnes = bits & bits >> 1 & bits >> 2 & bits >> 3;
    for (let places = <u32>(~bits >> 1 & bits >> 2 & ~(fourOnes >> 4 | fourOnes >> 9)); places; places &= places - 1) {
      const bit = first + ctz(places);
      if (!hasCompleteLengthCode(bit) || bit >= limit) continue;
      setNextBit(bit);
      if (readDynamicHeader() != Status.Done) continue;
      setNextBit(bit);
      return true;
    }
  }
  setNextBit(limit);
  return false;
}
