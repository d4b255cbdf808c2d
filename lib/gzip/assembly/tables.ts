// The look-up tables of a block, which decode several symbols at once.
//
// A *step* is up to four literals and then perhaps the length of a match, with its extra bits. The table for k bits
// gives the longest step that those bits settle. If they begin with a literal of n bits, that is the literal followed
// by the step for the other k − n bits; so each table is made from smaller ones.
import { CODE_LENGTHS, DISTANCE_LENGTHS, DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_SYMBOLS } from './headers';
import { codewordAt, DISTANCE_CODE, LITERAL_CODE, symbolAt, symbolCount } from './huffman';

export const STEP_BITS: u32 = 11, DISTANCE_BITS: u32 = 10;

// The bytes of a step: the bits that it takes, or 0 if these settle none; the count of literals; the length of the
// match, or 0; all ones if there is no match; and the literals.
export const LITERAL_COUNT = 1, MATCH_LENGTH = 2, NO_MATCH = 3, LITERALS = 4;
const MOST_LITERALS: u8 = 4;

/** The table for k bits starts at entry 2ᵏ. */
const STEP_TABLES = memory.data(16 << STEP_BITS, 64);
export const STEPS: usize = STEP_TABLES + (8 << STEP_BITS);

/** The symbols that are copied at once. */
export const SHORT_MATCH: u32 = 16;

// The bytes of a distance: all the bits that it takes; those of its codeword; a mask for the extra bits; and its least
// value. Entry 0 is for steps without a match: it takes no bits, and points ahead, clear of what was just written.
export const CODEWORD_BITS = 1, EXTRA_MASK = 2, LEAST_DISTANCE = 4;
export const DISTANCES: usize = memory.data(8 + (8 << DISTANCE_BITS), 64);
const AHEAD = -64;
/** Given to long codewords and to distances within a short match, so that one test sends them the slow way. */
const OUT_OF_REACH: u64 = 1 << 30;

const EMPTY_STEP: u64 = <u64>0xff << 8 * NO_MATCH;

@inline function fillEntries(start: usize, end: usize, entry: u64): void {
  for (let at = start; at < end; at += 16) v128.store(at, i64x2.splat(entry));
}

@inline export function lengthExtraBits(symbol: u32): u32 {
  return symbol < 265 || symbol == 285 ? 0 : symbol - 261 >> 2;
}

@inline export function leastLength(symbol: u32): u32 {
  if (symbol == 285) return 258;
  return symbol < 265 ? symbol - 254 : 3 + (4 + (symbol - 261 & 3) << lengthExtraBits(symbol));
}

@inline export function distanceExtraBits(symbol: u32): u32 {
  return symbol < 4 ? 0 : symbol - 2 >> 1;
}

@inline export function leastDistance(symbol: u32): u32 {
  return 1 + (symbol < 4 ? symbol : 2 + (symbol & 1) << distanceExtraBits(symbol));
}

function makeSteps(bits: u32): void {
  const table = STEP_TABLES + (8 << bits), end = table + (8 << bits);
  fillEntries(table, end, EMPTY_STEP);
  for (let rank: u32 = 0; rank < symbolCount(LITERAL_CODE); rank++) {
    const symbol = symbolAt(LITERAL_CODE, rank), used = <u32>load<u8>(symbol, CODE_LENGTHS);
    if (used > bits) break;
    let entry = table + 8 * codewordAt(LITERAL_CODE, rank);
    if (symbol < END_OF_BLOCK) {
      const literal = <u64>symbol << 8 * LITERALS | 1 << 8 * LITERAL_COUNT | used;
      for (let from = STEP_TABLES + (8 << bits - used); entry < end; entry += 8 << used, from += 8) {
        const rest = <u64>load<u32>(from, LITERALS) << 8 * LITERALS + 8 | load<u32>(from);
        store<u64>(entry, literal + select<u64>(rest, EMPTY_STEP, load<u8>(from, LITERAL_COUNT) < MOST_LITERALS));
      }
    } else if (symbol > END_OF_BLOCK && symbol < LITERAL_SYMBOLS - 2) {
      // The last two symbols give lengths that no byte holds.
      const extraBits = lengthExtraBits(symbol);
      if (used + extraBits > bits) continue;
      const least: u32 = leastLength(symbol) << 8 * MATCH_LENGTH | used + extraBits;
      for (let extra: u32 = 0; entry < end; entry += 8 << used, extra++) {
        store<u32>(entry, least + ((extra & (1 << extraBits) - 1) << 8 * MATCH_LENGTH));
      }
    }
  }
}

function makeDistances(): void {
  const table = DISTANCES + 8, end = table + (8 << DISTANCE_BITS);
  store<i32>(DISTANCES, AHEAD, LEAST_DISTANCE);
  fillEntries(table, end, OUT_OF_REACH << 8 * LEAST_DISTANCE);
  for (let rank: u32 = 0; rank < symbolCount(DISTANCE_CODE); rank++) {
    const symbol = symbolAt(DISTANCE_CODE, rank), used = <u32>load<u8>(DISTANCE_LENGTHS + symbol);
    const least = leastDistance(symbol), extraBits = distanceExtraBits(symbol);
    if (used > DISTANCE_BITS || symbol >= DISTANCE_SYMBOLS || least < SHORT_MATCH) continue;
    const sizes: u32 = (1 << extraBits) - 1 << 8 * EXTRA_MASK | used << 8 * CODEWORD_BITS | used + extraBits;
    for (let entry = table + 8 * codewordAt(DISTANCE_CODE, rank); entry < end; entry += 8 << used) {
      store<u64>(entry, <u64>least << 8 * LEAST_DISTANCE | sizes);
    }
  }
}

/** For the codes that were made last. */
export function makeTables(): void {
  const shortest = <u32>load<u8>(symbolAt(LITERAL_CODE, 0), CODE_LENGTHS);
  store<u64>(STEP_TABLES + 8, EMPTY_STEP);
  for (let bits: u32 = 1; bits + shortest <= STEP_BITS; bits++) makeSteps(bits);
  makeSteps(STEP_BITS);
  makeDistances();
}
