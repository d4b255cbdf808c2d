// The SSV filter for one sequence, from the signed table of a `.h3f` record as it is (Eddy 2011).
// A cell holds its running sum less 128, so that saturation at the bottom is the restart.

/** The lanes of the last vector lead into the next lanes of the first. */
@inline function shifted(last: v128): v128 {
  return i8x16.shuffle(i8x16.splat(-128), last, 0, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

/**
 * `table` has a row for each symbol, `stride` bytes apart, of `bytes` bytes of striped gains, negated. The residues are
 * places in the alphabet, and their count is even. `cells` has room for a row.
 */
export function ssvOfRecord(table: i32, stride: i32, bytes: i32, residues: i32, count: i32, cells: i32): i32 {
  const restart = i8x16.splat(-128);
  let best = restart, otherBest = restart;
  for (let at = 0; at < bytes; at += 16) v128.store(cells + at, restart);
  // Two rows a pass halve the loads and stores of cells.
  for (let next = residues; next < residues + count; next += 2) {
    const first = table + stride * load<u8>(next), second = table + stride * load<u8>(next, 1);
    let above = shifted(v128.load(cells + bytes - 16));
    let between = shifted(i8x16.sub_sat_s(v128.load(cells + bytes - 32), v128.load(first + bytes - 16)));
    for (let at = 0; at < bytes; at += 16) {
      const cell = i8x16.sub_sat_s(between, v128.load(second + at));
      between = i8x16.sub_sat_s(above, v128.load(first + at));
      above = v128.load(cells + at);
      v128.store(cells + at, cell);
      best = i8x16.max_s(best, cell);
      otherBest = i8x16.max_s(otherBest, between);
    }
  }
  best = i8x16.max_s(best, otherBest);
  best = i8x16.max_s(best, i64x2.shuffle(best, best, 1, 0));
  best = i8x16.max_s(best, i64x2.shr_u(best, 32));
  best = i8x16.max_s(best, i64x2.shr_u(best, 16));
  return i8x16.extract_lane_s(i8x16.max_s(best, i64x2.shr_u(best, 8)), 0) + 128;
}
