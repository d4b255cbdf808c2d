// Turns arrays of probabilities into scores, and of scores into the filters' units and into odds. A large library
// spends as long on these as on a small search. Work goes on to the end of the last 16 bytes.
import { DM, MI, MM, MOVES } from './stripes';

@inline function series(sum: v128, square: v128, odd: f64): v128 {
  return f64x2.add(f64x2.mul(sum, square), f64x2.splat(2 / odd));
}

/** Of normal numbers, to 13 digits: with x = 2^n · m and s = (m − 1) / (m + 1), ln x = n ln 2 + 2 (s + s³/3 + …). */
@inline function roughLogs(values: v128): v128 {
  const shifted = i64x2.add(values, i64x2.splat(0x3ff0000000000000 - 0x3fe6a09e667f3bcd));
  // The exponent is read as the last digits of a number near 2^52.
  const biased = v128.or(i64x2.shr_u(shifted, 52), f64x2.splat(4503599627370496));
  const power = f64x2.sub(biased, f64x2.splat(4503599627370496 + 1023));
  const mantissa = i64x2.add(v128.and(shifted, i64x2.splat(0xfffffffffffff)), i64x2.splat(0x3fe6a09e667f3bcd));
  const ratio = f64x2.div(f64x2.sub(mantissa, f64x2.splat(1)), f64x2.add(mantissa, f64x2.splat(1)));
  const square = f64x2.mul(ratio, ratio);
  let sum = series(series(series(f64x2.splat(2.0 / 15), square, 13), square, 11), square, 9);
  sum = series(series(series(series(sum, square, 7), square, 5), square, 3), square, 1);
  return f64x2.add(f64x2.mul(power, f64x2.splat(Math.LN2)), f64x2.mul(sum, ratio));
}

/**
 * ln(value / divisor), for one in every `stride` bytes from `at` on, to consecutive places from `to` on. A rough
 * logarithm stands if all within its error rounds to the same single-precision number, as nearly always.
 */
export function logRatios(at: usize, stride: usize, count: usize, divisor: f64, to: usize): void {
  const end = to + 4 * count;
  for (; to + 4 < end; at += 2 * stride, to += 8) {
    const pair = f64x2.promote_low_f32x4(v128.load32_lane(at + stride, v128.load32_zero(at), 1));
    const ratios = f64x2.div(pair, f64x2.splat(divisor)), logs = roughLogs(ratios);
    const low = f32x4.demote_f64x2_zero(f64x2.mul(logs, f64x2.splat(1 - 1e-12)));
    const high = f32x4.demote_f64x2_zero(f64x2.mul(logs, f64x2.splat(1 + 1e-12)));
    v128.store64_lane(to, low, 0);
    const areNormal = v128.and(f64x2.gt(ratios, f64x2.splat(0)), f64x2.lt(ratios, f64x2.splat(Infinity)));
    if (i32x4.all_true(v128.and(areNormal, f32x4.eq(low, high)))) continue;
    store<f32>(to, <f32>Math.log(f64x2.extract_lane(ratios, 0)));
    store<f32>(to, <f32>Math.log(f64x2.extract_lane(ratios, 1)), 4);
  }
  if (to < end) store<f32>(to, <f32>Math.log(load<f32>(at) / divisor));
}

/** For each node from 1, the chance that a path through the whole model uses its match state. Moves start at node 0. */
export function occupancies(moves: usize, nodes: usize, to: usize): void {
  let used: f32 = 1;
  for (let node: usize = 0; node < nodes; node++, moves += 4 * MOVES) {
    const staying = used * (load<f32>(moves, 4 * MM) + load<f32>(moves, 4 * MI));
    store<f32>(to + 4 * node, used = <f32>(staying + (1 - <f64>used) * load<f32>(moves, 4 * DM)));
  }
}

/** Turns occupancies into the chances of entering at each node, with every local match equally likely. */
export function toEntries(used: usize, nodes: usize): void {
  let total: f32 = 0;
  for (let node: usize = 0; node < nodes; node++) total += load<f32>(used + 4 * node) * <f32>(nodes - node);
  divide(used, nodes, total, used);
}

export function divide(values: usize, count: usize, divisor: f32, to: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 4) store<f32>(to + at, load<f32>(values + at) / divisor);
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
