// Draws symbols with the generator of lib/statistics/random.ts, for as long as a draw's top bits settle its symbol.
//
//   first ← 40014·first mod (2³¹ − 85)      second ← 40692·second mod (2³¹ − 249)
//   draw ← table[slot]      table[slot] ← (first − second) mod (2³¹ − 85)      slot ← ⌊64·draw / (2³¹ − 85)⌋
//
// Scaling a draw from 2³¹ − 85 to 2³¹ adds less than 85, so unless adding 85 changes its top bits, those bits are
// its cell of the guide table and its slot.

const FIRST_GAP = 85, SECOND_GAP = 249;
const CELL_SHIFT = 19, SLOT_SHIFT = 25;

/** 32-bit words: first, second, slot, and the 64 entries of the table. */
export const STATE: usize = memory.data(4 * 67, 16);
const SECOND = 4, SLOT = 8, TABLE = 12;
/** For each of 4096 equal cells of the unit interval, the symbol that all of it stands for, or else 0. */
export const GUIDE: usize = memory.data(4096);
export const OUTPUT_BYTES: i32 = 4096;
export const OUTPUT: usize = memory.data(OUTPUT_BYTES);

/** `product` mod (2³¹ − `gap`), for a product under 2⁴⁷. */
@inline function reduce(product: u64, gap: u32): u32 {
  const folded = (<u32>product & i32.MAX_VALUE) + gap * <u32>(product >> 31);
  const modulus = <u32>i32.MIN_VALUE - gap;
  return select<u32>(folded - modulus, folded, folded >= modulus);
}

/** Fills the output from `at` towards `end`, and returns how far. The draw that stops it is left untaken. */
export function fill(at: usize, end: usize): usize {
  let first = load<u32>(STATE), second = load<u32>(STATE, SECOND), slot = load<u32>(STATE, SLOT);
  for (; at < end; at++) {
    const draw = load<u32>(STATE + 4 * slot, TABLE);
    const symbol = load<u8>(GUIDE + (draw >> CELL_SHIFT));
    if (symbol == 0 || (draw + FIRST_GAP ^ draw) >> CELL_SHIFT) break;
    store<u8>(OUTPUT + at, symbol);
    first = reduce(<u64>first * 40014, FIRST_GAP);
    second = reduce(<u64>second * 40692, SECOND_GAP);
    const difference = <i32>(first - second);
    store<i32>(STATE + 4 * slot, difference + (difference >> 31 & i32.MIN_VALUE - FIRST_GAP), TABLE);
    slot = draw >> SLOT_SHIFT;
  }
  store<u32>(STATE, first);
  store<u32>(STATE, second, SECOND);
  store<u32>(STATE, slot, SLOT);
  return at;
}
