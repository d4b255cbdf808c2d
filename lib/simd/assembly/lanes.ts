// Vector operations for the Viterbi kernels, in lanes of i16, i32 or f64. The type is known at compile time.

/** Stands for −∞. 32-bit lanes do not saturate, so theirs leaves room for a score to be added. */
@inline export function lowestOf<Lane>(): v128 {
  if (isFloat<Lane>()) return f64x2.splat(-Infinity);
  return sizeof<Lane>() == 2 ? i16x8.splat(i16.MIN_VALUE) : i32x4.splat(-(1 << 30));
}

@inline export function add<Lane>(a: v128, b: v128): v128 {
  return sizeof<Lane>() == 2 ? i16x8.add_sat_s(a, b) : v128.add<Lane>(a, b);
}

@inline export function larger<Lane>(a: v128, b: v128): v128 {
  if (isFloat<Lane>()) return f64x2.pmax(a, b);
  return sizeof<Lane>() == 2 ? i16x8.max_s(a, b) : i32x4.max_s(a, b);
}

/** Moves the lanes up by 2, 4 or 8 bytes, and brings lanes of `fill` in below them. */
@inline function shift(values: v128, fill: v128, bytes: usize): v128 {
  if (bytes == 2) return v128.shuffle<i16>(fill, values, 7, 8, 9, 10, 11, 12, 13, 14);
  return bytes == 4 ? v128.shuffle<i32>(fill, values, 3, 4, 5, 6) : v128.shuffle<i64>(fill, values, 1, 2);
}

@inline export function shiftOneLane<Lane>(values: v128, fill: v128): v128 {
  return shift(values, fill, sizeof<Lane>());
}

/** Each lane becomes the greatest of the lanes before it and `fill`. */
@inline export function maximumOfEarlierLanes<Lane>(values: v128, fill: v128): v128 {
  let result = shiftOneLane<Lane>(values, fill);
  if (sizeof<Lane>() <= 4) result = larger<Lane>(result, shift(values, fill, 2 * sizeof<Lane>()));
  if (sizeof<Lane>() == 2) result = larger<Lane>(result, shift(result, fill, 4));
  if (sizeof<Lane>() <= 4) result = larger<Lane>(result, shift(result, fill, 8));
  return result;
}

@inline export function maximumOfLanes<Lane>(values: v128): f64 {
  let result = larger<Lane>(values, shift(values, values, 8));
  if (sizeof<Lane>() <= 4) result = larger<Lane>(result, shift(result, result, 4));
  if (sizeof<Lane>() == 2) result = larger<Lane>(result, shift(result, result, 2));
  return <f64>v128.extract_lane<Lane>(result, 0);
}
