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
 * `pairs` has a row's number for each of `count` pairs of residues. The twin in C takes the columns too.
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

/** Keeps the listed diagonals on which a run of single gains sums to `rise`, and returns the list's new end. */
export function keepReaching(
  gains: usize, rowBytes: usize, nodes: i32, rise: i32, residues: usize, length: i32, symbols: usize, list: usize,
  listEnd: usize,
): usize {
  let kept = list;
  for (; list < listEnd; list += 4) {
    const diagonal = load<i32>(list), first = max(diagonal - nodes, 0);
    const end = residues + <usize>min(diagonal, length);
    let column = gains + <usize>(MARGIN + first + nodes - diagonal), sum = 0;
    for (let residue = residues + <usize>first; residue < end && sum < rise; residue++, column++) {
      sum += load<i8>(column + rowBytes * load<u8>(symbols + load<u8>(residue)));
      // Without a branch, which would be a guess at every cell.
      sum &= ~sum >> 31;
    }
    store<i32>(kept, diagonal);
    if (sum >= rise) kept += 4;
  }
  return kept;
}

/** A pair's number interleaves the bits of its symbols, two and two, so that the pairs of plain bases come first. */
@inline function spread(symbol: usize): usize {
  return (symbol & 3) | (symbol >> 2) << 4;
}

/** Makes a pair's row from the rows of its two symbols. It may read one byte past the second. */
export function addPairGains(table: usize, singles: usize, rowBytes: usize, first: usize, second: usize): void {
  const row = table + rowBytes * (spread(first) << 2 | spread(second));
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const opening = v128.load(singles + rowBytes * first + at);
    v128.store(row + at, i8x16.add_sat_s(opening, v128.load(singles + rowBytes * second + at, 1)));
  }
}

/** What a table of 32 bytes has for each of sixteen codes. */
@inline function lookUp(table: usize, codes: v128): v128 {
  const upper = i8x16.sub(codes, i8x16.splat(16));
  return v128.or(i8x16.swizzle(v128.load(table), codes), i8x16.swizzle(v128.load(table, 16), upper));
}

/** Writes the codes of the other strand, in whole vectors. It may read 15 bytes before the residues. */
export function reverseCodes(residues: usize, length: usize, complements: usize, to: usize): void {
  for (let done: usize = 0; done < length; done += 16) {
    const codes = v128.load(residues + length - done - 16);
    const reversed = i8x16.shuffle(codes, codes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    v128.store(to + done, lookUp(complements, reversed));
  }
}

/** Of eight pairs of symbols. */
@inline function numbersOf(symbols: v128): v128 {
  const spreads = i8x16.swizzle(i8x16(0, 1, 2, 3, 16, 17, 18, 19, 32, 33, 34, 35, 48, 49, 50, 51), symbols);
  return v128.and(v128.or(i16x8.shl(spreads, 2), i16x8.shr_u(spreads, 8)), i16x8.splat(255));
}

/**
 * Gives each pair of residues its row's number, in whole vectors. `symbols` maps each of the 32 codes to one of 16.
 * Returns a bit for each symbol that may occur; the four bases always have theirs.
 */
export function numberPairs(residues: usize, count: usize, symbols: usize, pairs: usize): i32 {
  let seen = 15;
  for (const end = pairs + count; pairs < end; pairs += 16, residues += 32) {
    const first = lookUp(symbols, v128.load(residues)), second = lookUp(symbols, v128.load(residues, 16));
    v128.store(pairs, i8x16.narrow_i16x8_u(numbersOf(first), numbersOf(second)));
    if (!v128.any_true(i8x16.gt_s(v128.or(first, second), i8x16.splat(3)))) continue;
    for (let at: usize = 0; at < 2 * min<usize>(end - pairs, 16); at++) {
      seen |= 1 << <i32>load<u8>(symbols + load<u8>(residues + at));
    }
  }
  return seen;
}
