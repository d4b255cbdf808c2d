// The Forward matrix from which paths are sampled. One draw that falls on the other side of a boundary changes every
// later path, so this keeps HMMER 3's own order of operations, in its four lanes of single precision.
//
//   M(k) = (B' · entry(k) + M'(k−1) · mm + I'(k−1) · im + D'(k−1) · dm) · match(k, x_i)
//   I(k) = M'(k) · mi + I'(k) · ii        D(k) = M(k−1) · md + D(k−1) · dd        E = Σ M(k) + Σ D(k)
//
// Layout: lane z of vector q is node z · vectors + q. The table has eight moves for each q, of which the first four
// lead into its match state; then a row of odds for each code. A row has its flanking states, then M, D, I for each q.
import { plus, RESCALE_ABOVE, times, up1 } from './sixteen';

export const ENTRY = 0, MM = 16, IM = 32, DM = 48, MD = 64, MI = 80, II = 96, DD = 112, NODE_BYTES: usize = 128;
export const N = 0, J = 4, C = 8, B = 12, E = 16, DIVISOR = 20, CELLS: usize = 32;
export const M = 0, D: usize = 16, I: usize = 32, CELL_BYTES: usize = 48;
/** 2^26: a carry this many times smaller than a cell changes neither it nor any later one. */
const NEGLIGIBLE: f32 = 67108864;

@inline function matchFrom(begin: v128, matched: v128, inserted: v128, deleted: v128, moves: usize): v128 {
  const sum = plus(times(begin, v128.load(moves, ENTRY)), times(matched, v128.load(moves, MM)));
  return plus(plus(sum, times(inserted, v128.load(moves, IM))), times(deleted, v128.load(moves, DM)));
}

/** Carries deletes into the next lane, up to three times. `stopsEarly` ends after a round that changes nothing. */
@inline function crossLanes(table: usize, cells: usize, end: usize, carry: v128, stopsEarly: bool): void {
  const zero = f32x4.splat(0);
  for (let round = 0; round < 3; round++) {
    let changes = zero;
    carry = up1(zero, carry);
    for (let cell = cells, moves = table; cell < end; cell += CELL_BYTES, moves += NODE_BYTES) {
      const old = v128.load(cell, D), sum = plus(old, carry);
      if (!v128.any_true(f32x4.gt(times(carry, f32x4.splat(NEGLIGIBLE)), old))) return;
      v128.store(cell, sum, D);
      changes = v128.or(changes, f32x4.gt(sum, old));
      carry = times(carry, v128.load(moves, DD));
    }
    if (stopsEarly && !v128.any_true(changes)) return;
  }
}

/** Returns E. */
@inline function fillCells(
  table: usize, vectors: usize, match: usize, previous: usize, row: usize, stopsEarly: bool,
): f32 {
  const zero = f32x4.splat(0), begin = v128.load32_splat(previous, B);
  const cells = row + CELLS, end = cells + CELL_BYTES * vectors;
  const lastOld = previous + CELLS + CELL_BYTES * (vectors - 1), lastMoves = table + NODE_BYTES * (vectors - 1);
  // Each lane's first delete comes from the last match state of the lane before, so that is made first.
  const source = lastOld - CELL_BYTES;
  const last = matchFrom(begin, v128.load(source, M), v128.load(source, I), v128.load(source, D), lastMoves);
  let opened = up1(zero, times(times(last, v128.load(match + 16 * (vectors - 1))), v128.load(lastMoves, MD)));
  let oldMatch = up1(zero, v128.load(lastOld, M)), oldInsert = up1(zero, v128.load(lastOld, I));
  let oldDelete = up1(zero, v128.load(lastOld, D));
  let carry = zero, sum = zero;
  for (let cell = cells, old = previous + CELLS, moves = table; cell < end; cell += CELL_BYTES, match += 16) {
    const matched = times(matchFrom(begin, oldMatch, oldInsert, oldDelete, moves), v128.load(match));
    const deleted = plus(opened, carry);
    oldMatch = v128.load(old, M);
    oldInsert = v128.load(old, I);
    oldDelete = v128.load(old, D);
    v128.store(cell, matched, M);
    v128.store(cell, deleted, D);
    v128.store(cell, plus(times(oldMatch, v128.load(moves, MI)), times(oldInsert, v128.load(moves, II))), I);
    opened = times(matched, v128.load(moves, MD));
    carry = times(deleted, v128.load(moves, DD));
    sum = plus(sum, matched);
    old += CELL_BYTES;
    moves += NODE_BYTES;
  }
  crossLanes(table, cells, end, carry, stopsEarly);
  for (let cell = cells; cell < end; cell += CELL_BYTES) sum = plus(sum, v128.load(cell, D));
  const pairs = plus(sum, v128.shuffle<f32>(sum, sum, 1, 0, 3, 2));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 2);
}

/** Fills `count` rows after the one at `rows`, for the multihit model. There are at least two vectors. */
export function fillSamplingRows(
  table: usize, nodes: usize, vectors: usize, loop: f32, leave: f32, residues: usize, count: usize, rows: usize,
): void {
  const rowBytes = CELLS + CELL_BYTES * vectors;
  for (let at: usize = 0; at < count; at++) {
    const previous = rows + at * rowBytes, row = previous + rowBytes;
    const match = table + (NODE_BYTES + 16 * <usize>load<u8>(residues + at)) * vectors;
    const ending = fillCells(table, vectors, match, previous, row, nodes >= 100);
    const opening = load<f32>(previous, N) * loop;
    const joining = load<f32>(previous, J) * loop + ending * 0.5;
    const closing = load<f32>(previous, C) * loop + ending * 0.5;
    const flanks = f32x4(opening, joining, closing, joining * leave + opening * leave);
    const rescales = ending > RESCALE_ABOVE;
    v128.store(row, rescales ? f32x4.div(flanks, f32x4.splat(ending)) : flanks);
    store<f32>(row, rescales ? 1 : ending, E);
    store<f32>(row, rescales ? ending : 1, DIVISOR);
    if (!rescales) continue;
    const factor = f32x4.splat(1 / ending);
    for (let cell = row + CELLS; cell < row + rowBytes; cell += 16) v128.store(cell, times(v128.load(cell), factor));
  }
}
