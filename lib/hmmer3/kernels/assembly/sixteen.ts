// The memory that Forward, Backward and optimal accuracy work on. Their vectors have sixteen lanes of single precision
// on every processor, so that sums keep one order; here a vector is worked on in quarters. Lane z of vector q is node
// z · vectors + q.

export const VECTOR: usize = 64;

/** The table: the weights of four doubling steps up the lanes, and of four down; each q's moves; each code's odds. */
export const STEPS_UP: usize = 0, STEPS_DOWN: usize = 256, MOVES: usize = 512;
/** REACH is the chance of deleting from the lane's first node to this one, and going on to the next match state. */
export const ENTRY = 0, REACH = 64, MM = 128, IM = 192, DM = 256, MI = 320, II = 384, MD = 448, DD = 512;
/** EXIT counts the match state and every delete state after it, all of which lead to the end state. */
export const EXIT = 576, EARLIER_REACH = 640, NODE_BYTES: usize = 704;

/** The state between rows: doubles for the flanking states and their moves, a carry, and two vectors for each q. */
export const N = 0, J = 8, C = 16, LOOP = 24, LEAVE = 32, END_TO_C = 40, END_TO_J = 48;
/** Backward only: the inverse of what Forward times Backward sums to. */
export const TO_PROBABILITY = 56;
export const CARRY: usize = 64, CELLS: usize = 128;
export const INSERT = 64, CELL_BYTES: usize = 128;

/** Each row has a record of four numbers. */
export const RECORD_BYTES: usize = 16;
/** A row whose end state is higher is divided by it. */
export const RESCALE_ABOVE: f32 = 1e4;
/**
 * Forward's 1 is 2^30, and numbers under 2^−96 count as 0. That keeps all that single precision can, and yet products
 * stay clear of the subnormal numbers, on which processors are slow.
 */
export const ONE: f32 = 1073741824;
const LEAST: f32 = 1.262177448353619e-29;

@inline export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

@inline export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

/** Two floats whose bits sum to less than this have a product under about 2^−100. */
const LEAST_PRODUCT_BITS = (2 * 127 - 100) << 23, UNDER_LEAST_BITS = ((127 - 96) << 23) - 1;
/** V8 builds a constant vector anew at each use, which takes longer than loading it. */
const LIMITS = memory.data<i32>([UNDER_LEAST_BITS, LEAST_PRODUCT_BITS]);

/** 0 where `test` is under LEAST. The bits of floats that are not negative are in order as integers' are. */
@inline export function flushedBy(values: v128, test: v128): v128 {
  return v128.and(values, i32x4.gt_s(test, v128.load32_splat(LIMITS)));
}

@inline export function flushed(values: v128): v128 {
  return flushedBy(values, values);
}

/** With `flushes`, a product that would be too small is 0, and is never formed. */
@inline export function product(a: v128, b: v128, flushes: bool): v128 {
  return times(flushes ? v128.and(a, i32x4.gt_s(a, i32x4.sub(v128.load32_splat(LIMITS, 4), b))) : a, b);
}

@inline export function flushedScalar(value: f64): f64 {
  return value < LEAST ? 0 : value;
}

/** Adds the upper half of the lanes to the lower, four times. */
@inline export function total(vector: usize): f32 {
  const low = plus(v128.load(vector), v128.load(vector, 32));
  const four = plus(low, plus(v128.load(vector, 16), v128.load(vector, 48)));
  const two = plus(four, v128.shuffle<f32>(four, four, 2, 3, 2, 3));
  return f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1);
}

/** The quarter that starts one or two lanes before `high`, or as many after `low`. */
@inline export function up1(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 3, 4, 5, 6);
}

@inline export function across2(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 2, 3, 4, 5);
}

@inline export function down1(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 1, 2, 3, 4);
}

/** Multiplies the carry and the cells. */
export function rescale(state: usize, vectors: usize, factor: f32): void {
  for (let at = state + CARRY, end = state + CELLS + CELL_BYTES * vectors; at < end; at += 16) {
    v128.store(at, times(v128.load(at), f32x4.splat(factor)));
  }
}
