// Lists the diagonals of a long target that may hold a seed, in saturating 8-bit lanes, two residues at a step:
//
//   S(i + 2, k + 2) = max(0, S(i, k) + gain(k + 1, x[i+1]) + gain(k + 2, x[i+2]))        listed if some S > floor
//
// A match that starts or ends within a pair loses that one gain, so the caller lowers the floor by two best gains.
//
// Layout: a lane keeps to one diagonal, so nothing is ever shifted; instead the table slides past, by two nodes a step.
// Each kind of pair has a row of summed gains, with a margin of the least gain on either side of the model.
// Diagonal d has node k (from 0) at residue d + k − nodes. Zero is stored as −128, where saturation stops a fall.

const ZERO: i8 = -128;
const BAND = 64, MARGIN = 256;

@inline function listHigh(best: v128, floors: v128, top: i32, list: usize): usize {
  for (let high = i8x16.bitmask(i8x16.gt_s(best, floors)); high != 0; high &= high - 1, list += 4) {
    store<i32>(list, top - ctz(high));
  }
  return list;
}

/**
 * Sweeps the diagonals from `from` up to `to`, in whole bands, and returns the end of the list, which is in no order.
 * `pairs` has a row's number for each of `count` pairs of residues.
 */
export function listSeedDiagonals(
  gains: usize, rowBytes: usize, nodes: i32, floor: i32, pairs: usize, count: i32, from: i32, to: i32, list: usize,
): usize {
  const floors = i8x16.splat(<i8>(ZERO + floor));
  for (let low = from; low < to; low += BAND) {
    const top = low + BAND - 1, first = max(low - nodes, 0) >> 1, end = pairs + <usize>min((top + 1) >> 1, count);
    let a = i8x16.splat(ZERO), b = a, c = a, d = a, bestA = a, bestB = a, bestC = a, bestD = a;
    let column = gains + <usize>(MARGIN + 2 * first + nodes - top);
    for (let pair = pairs + <usize>first; pair < end; pair++, column += 2) {
      const row = column + rowBytes * load<u8>(pair);
      bestA = i8x16.max_s(bestA, a = i8x16.add_sat_s(a, v128.load(row)));
      bestB = i8x16.max_s(bestB, b = i8x16.add_sat_s(b, v128.load(row, 16)));
      bestC = i8x16.max_s(bestC, c = i8x16.add_sat_s(c, v128.load(row, 32)));
      bestD = i8x16.max_s(bestD, d = i8x16.add_sat_s(d, v128.load(row, 48)));
    }
    list = listHigh(bestB, floors, top - 16, listHigh(bestA, floors, top, list));
    list = listHigh(bestD, floors, top - 48, listHigh(bestC, floors, top - 32, list));
  }
  return list;
}

/** Makes a pair's row from the rows of its two symbols. It may read one byte past the second. */
export function addPairGains(row: usize, rowBytes: usize, first: usize, second: usize): void {
  for (let at: usize = 0; at < rowBytes; at += 16) {
    v128.store(row + at, i8x16.add_sat_s(v128.load(first + at), v128.load(second + at, 1)));
  }
}

/** The symbols of sixteen codes. */
@inline function symbolsAt(residues: usize, symbols: usize): v128 {
  const codes = v128.load(residues), upper = i8x16.sub(codes, i8x16.splat(16));
  return v128.or(i8x16.swizzle(v128.load(symbols), codes), i8x16.swizzle(v128.load(symbols, 16), upper));
}

/** Of eight pairs: sixteen times the first symbol, plus the second. */
@inline function numbersOf(symbols: v128): v128 {
  return v128.and(v128.or(i16x8.shl(symbols, 4), i16x8.shr_u(symbols, 8)), i16x8.splat(255));
}

/**
 * Gives each pair of residues its row's number, in whole vectors. `symbols` maps each of the 32 codes to one of 16.
 * Returns a bit for each symbol that may occur; the four bases always have theirs.
 */
export function numberPairs(residues: usize, count: usize, symbols: usize, pairs: usize): i32 {
  let seen = 15;
  for (const end = pairs + count; pairs < end; pairs += 16, residues += 32) {
    const first = symbolsAt(residues, symbols), second = symbolsAt(residues + 16, symbols);
    v128.store(pairs, i8x16.narrow_i16x8_u(numbersOf(first), numbersOf(second)));
    if (!v128.any_true(i8x16.gt_s(v128.or(first, second), i8x16.splat(3)))) continue;
    for (let at: usize = 0; at < min<usize>(end - pairs, 16); at++) {
      seen |= 1 << (<i32>load<u8>(pairs + at) >> 4) | 1 << (<i32>load<u8>(pairs + at) & 15);
    }
  }
  return seen;
}
