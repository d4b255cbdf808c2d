// Turns arrays of probabilities into scores, and of scores into the filters' units and into odds. A large library
// spends as long on these as on a small search. Work goes on to the end of the last 16 bytes.
import { DM, MI, MM, MOVES } from './stripes';

/** V8 builds a constant vector anew at each use, which takes longer than loading it. */
const SERIES = memory.data<f64>([
  2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2, 1, Math.LN2, 1e-13,
]);
const ONE = 8, LN2 = 9, ERROR = 10;
const ROOT_OF_HALF_BITS = 0x3f3504f3, LEAST_NORMAL: f32 = 1.1754944e-38;

@inline function constant(place: i32): v128 {
  return v128.load64_splat(SERIES + 8 * place);
}

@inline function series(sum: v128, square: v128, place: i32): v128 {
  return f64x2.add(f64x2.mul(sum, square), constant(place));
}

/** Of the first two 2^power · m, within ERROR: with s = (m − 1) / (m + 1), ln m = 2 (s + s³/3 + …). */
@inline function roughLogs(powers: v128, mantissas: v128): v128 {
  const mantissa = f64x2.promote_low_f32x4(mantissas);
  const ratio = f64x2.div(f64x2.sub(mantissa, constant(ONE)), f64x2.add(mantissa, constant(ONE)));
  const square = f64x2.mul(ratio, ratio);
  let sum = series(series(series(constant(0), square, 1), square, 2), square, 3);
  sum = series(series(series(series(sum, square, 4), square, 5), square, 6), square, 7);
  return f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_s(powers), constant(LN2)), f64x2.mul(sum, ratio));
}

@inline function upperHalf(values: v128): v128 {
  return v128.shuffle<i64>(values, values, 1, 1);
}

@inline function roundedSums(first: v128, second: v128, term: v128): v128 {
  const low = f32x4.demote_f64x2_zero(f64x2.add(first, term)), high = f32x4.demote_f64x2_zero(f64x2.add(second, term));
  return v128.shuffle<i64>(low, high, 0, 2);
}

/**
 * ln(value / divisor), for one in every `stride` bytes from `at` on, to consecutive places from `to` on. A rough
 * logarithm stands if all within its error rounds to the same single-precision number, as nearly always.
 */
export function logRatios(at: usize, stride: usize, count: usize, divisor: f64, to: usize): void {
  const offset = f64x2.splat(-Math.log(divisor));
  const lowOffset = f64x2.sub(offset, constant(ERROR)), highOffset = f64x2.add(offset, constant(ERROR));
  for (const end = to + 4 * count; to < end;) {
    for (; to + 16 <= end; at += 4 * stride, to += 16) {
      let values = v128.load32_lane(at + stride, v128.load32_zero(at), 1);
      values = v128.load32_lane(at + 3 * stride, v128.load32_lane(at + 2 * stride, values, 2), 3);
      const powers = i32x4.shr_s(i32x4.sub(values, i32x4.splat(ROOT_OF_HALF_BITS)), 23);
      const mantissas = i32x4.sub(values, i32x4.shl(powers, 23));
      const first = roughLogs(powers, mantissas), second = roughLogs(upperHalf(powers), upperHalf(mantissas));
      const low = roundedSums(first, second, lowOffset);
      const areEqual = f32x4.eq(low, roundedSums(first, second, highOffset));
      if (!i32x4.all_true(v128.and(areEqual, f32x4.ge(values, f32x4.splat(LEAST_NORMAL))))) break;
      v128.store(to, low);
    }
    for (const last = min(end, to + 16); to < last; at += stride, to += 4) {
      store<f32>(to, <f32>Math.log(load<f32>(at) / divisor));
    }
  }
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

const POLYNOMIAL = memory.data<f32>([
  1.9875691500e-4, 1.3981999507e-3, 8.3334519073e-3, 4.1665795894e-2, 0.16666665459, 0.50000001201,
  1, 0.5, 1.44269504, 0.693359375, -2.12194440e-4, -88.37626,
]);
const UNIT = 6, HALF = 7, PER_LN2 = 8, LN2_HIGH = 9, LN2_LOW = 10, UNDERFLOW = 11;

@inline function coefficient(place: i32): v128 {
  return v128.load32_splat(POLYNOMIAL + 4 * place);
}

@inline function horner(sum: v128, rest: v128, place: i32): v128 {
  return f32x4.add(f32x4.mul(sum, rest), coefficient(place));
}

/** The single-precision exponential of Moshier's Cephes: 2^power times a polynomial in the rest. */
export function toOdds(scores: usize, bytes: usize): void {
  for (let at = scores; at < scores + bytes; at += 16) {
    const score = v128.load(at);
    const power = f32x4.floor(horner(score, coefficient(PER_LN2), HALF));
    // ln 2 is in two parts, of which the first can be multiplied exactly.
    const rough = f32x4.sub(score, f32x4.mul(power, coefficient(LN2_HIGH)));
    const rest = f32x4.sub(rough, f32x4.mul(power, coefficient(LN2_LOW)));
    let sum = horner(horner(coefficient(0), rest, 1), rest, 2);
    sum = horner(horner(horner(sum, rest, 3), rest, 4), rest, 5);
    const mantissa = f32x4.add(f32x4.add(f32x4.mul(sum, f32x4.mul(rest, rest)), rest), coefficient(UNIT));
    const scale = i32x4.add(i32x4.shl(i32x4.trunc_sat_f32x4_s(power), 23), coefficient(UNIT));
    v128.store(at, v128.and(f32x4.mul(mantissa, scale), f32x4.gt(score, coefficient(UNDERFLOW))));
  }
}
