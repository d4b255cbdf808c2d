// The MSV filter: the best sum of ungapped matches, in saturating 8-bit lanes (Eddy 2011).
//
//   B = max(zero, J) − toEnter        V(i, k) = max(V(i−1, k−1), B) + bias − cost(k, x_i)
//   J = max(J, greatest V(i, k) − half)
//
// Layout: striped (Farrar 2007). Lane z of vector q is node z · vectors + q, and `costs` has a row for each code.

const ZERO = 190, HALF = 3;
const OVERFLOW = 255;

@inline function shiftUp(values: v128, fill: v128): v128 {
  return i8x16.shuffle(fill, values, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

@inline function greatest(values: v128): i32 {
  let top = i8x16.max_u(values, v128.shuffle<i64>(values, values, 1, 0));
  top = i8x16.max_u(top, i64x2.shr_u(top, 32));
  top = i8x16.max_u(top, i64x2.shr_u(top, 16));
  return i8x16.extract_lane_u(i8x16.max_u(top, i64x2.shr_u(top, 8)), 0);
}

/** Returns the final J, or 255 if a score was too high to hold. `row` is scratch of one row's size. */
export function msv(
  costs: usize, vectors: usize, bias: i32, toEnter: i32, residue: usize, end: usize, row: usize,
): i32 {
  const rowBytes: usize = 16 * vectors;
  const biases = i8x16.splat(<i8>bias), none = i8x16.splat(0);
  memory.fill(row, 0, rowBytes);
  let best = none, last = none;
  let begin = i8x16.splat(<i8>max(0, ZERO - toEnter));
  // Only a score above this changes B.
  let limit = i8x16.splat(<i8>min(ZERO + HALF, OVERFLOW - bias - 1));
  for (; residue < end; residue++) {
    const cost = costs + <usize>load<u8>(residue) * rowBytes;
    let before = shiftUp(last, none);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      last = i8x16.sub_sat_u(i8x16.add_sat_u(i8x16.max_u(before, begin), biases), v128.load(cost + at));
      before = v128.load(row + at);
      v128.store(row + at, last);
      best = i8x16.max_u(best, last);
    }
    if (!v128.any_true(i8x16.sub_sat_u(best, limit))) continue;
    const top = greatest(best);
    if (top >= OVERFLOW - bias) return OVERFLOW;
    limit = i8x16.splat(<i8>top);
    begin = i8x16.splat(<i8>max(0, top - HALF - toEnter));
  }
  return max(0, greatest(best) - HALF);
}
