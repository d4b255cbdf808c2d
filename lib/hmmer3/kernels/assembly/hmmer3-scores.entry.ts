// Turns arrays of probabilities into scores, and of scores into the filters' units and into odds. A large library
// spends as long on these as on a small search. Work goes on to the end of the last 16 bytes.

/** ln(value / divisor), for one in every `stride` bytes from `at` on, to consecutive places from `to` on. */
export function logRatios(at: usize, stride: usize, count: usize, divisor: f64, to: usize): void {
  for (const end = to + 4 * count; to < end; at += stride, to += 4) {
    store<f32>(to, <f32>Math.log(load<f32>(at) / divisor));
  }
}

/** Adds `weight` times one array to another. */
export function addWeighted(sums: usize, values: usize, bytes: usize, weight: f32): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(sums + at, f32x4.add(v128.load(sums + at), f32x4.mul(v128.load(values + at), f32x4.splat(weight))));
  }
}

/** Rounds halves away from zero, and saturates. The words take the first half of the array. */
export function toWords(scores: usize, bytes: usize, scale: f32): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const scaled = f32x4.mul(v128.load(scores + at), f32x4.splat(scale));
    const whole = f32x4.trunc(scaled);
    // Twice the fraction, cut off, is the step to take. An infinity gives no number there, which counts as 0.
    const step = i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.sub(scaled, whole), f32x4.splat(2)));
    const words = i32x4.add(i32x4.trunc_sat_f32x4_s(whole), step);
    v128.store64_lane(scores + (at >> 1), i16x8.narrow_i32x4_s(words, words), 0);
  }
}

@inline function horner(sum: v128, rest: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, rest), f32x4.splat(coefficient));
}

/** The single-precision exponential of Moshier's Cephes: 2^power times a polynomial in the rest. */
export function toOdds(scores: usize, bytes: usize): void {
  for (let at = scores; at < scores + bytes; at += 16) {
    const score = v128.load(at);
    const power = f32x4.floor(horner(score, f32x4.splat(1.44269504), 0.5));
    // ln 2 is in two parts, of which the first can be multiplied exactly.
    const rough = f32x4.sub(score, f32x4.mul(power, f32x4.splat(0.693359375)));
    const rest = f32x4.sub(rough, f32x4.mul(power, f32x4.splat(-2.12194440e-4)));
    let sum = horner(horner(f32x4.splat(1.9875691500e-4), rest, 1.3981999507e-3), rest, 8.3334519073e-3);
    sum = horner(horner(horner(sum, rest, 4.1665795894e-2), rest, 0.16666665459), rest, 0.50000001201);
    const mantissa = f32x4.add(f32x4.add(f32x4.mul(sum, f32x4.mul(rest, rest)), rest), f32x4.splat(1));
    const scale = i32x4.shl(i32x4.add(i32x4.trunc_sat_f32x4_s(power), i32x4.splat(127)), 23);
    v128.store(at, v128.and(f32x4.mul(mantissa, scale), f32x4.gt(score, f32x4.splat(-88.37626))));
  }
}

export function heapBase(): usize {
  return __heap_base;
}
