// Optimal accuracy: the greatest sum of posterior probabilities along a path (Holmes and Durbin 1998).
//
//   M(k) = max(M'(k−1), I'(k−1), D'(k−1), N') + pM(i, k)        I(k) = max(M'(k), I'(k)) + pI(i, k)
//   D(k) = max(M(k−1), D(k−1))        E = greatest M(k)        C = max(E, C' + pC(i))        N = N' + pN(i)
//
// A move of probability 0 is left out: `gates` has a vector for each move, of 0 where it is open and −∞ where not.
// A row is one vector that starts with N, C and E, then M, I and D for each q. sixteen.ts has the other layouts.
import { CELL_BYTES, INSERT, plus, RECORD_BYTES, up1, VECTOR } from './sixteen';

export const ENTRY = 0, MM = 64, IM = 128, DM = 192, MI = 256, II = 320, MD = 384, DD = 448;
export const GATE_BYTES: usize = 512;
export const N = 0, C = 4, E = 8;
export const M = 0, I = 64, D = 128, SCORE_BYTES: usize = 192;
/** For each lane, the D that leaves it, and then the one that enters it; and 0 if deletes can cross it. */
const CARRIES = memory.data(64, 64), CROSSINGS = memory.data(64, 64);

@inline function larger(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

/** The best way from a node to the next match state. */
@inline function onward(cell: usize, gate: usize): v128 {
  const emitting = larger(plus(v128.load(cell, M), v128.load(gate, MM)), plus(v128.load(cell, I), v128.load(gate, IM)));
  return larger(emitting, plus(v128.load(cell, D), v128.load(gate, DM)));
}

/** Fills the cells of a row, with deletes only within each lane. Returns E. */
@inline function fillCells(gates: usize, vectors: usize, posteriors: usize, previous: usize, row: usize): f32 {
  const lowest = f32x4.splat(-Infinity), opening = v128.load32_splat(previous, N);
  let earlier = lowest, best = lowest;
  for (let quarter: usize = 0; quarter < VECTOR; quarter += 16) {
    let gate = gates + quarter, posterior = posteriors + quarter;
    let old = previous + VECTOR + quarter, cell = row + VECTOR + quarter;
    const end = gate + GATE_BYTES * vectors;
    const last = onward(old + SCORE_BYTES * (vectors - 1), end - GATE_BYTES);
    let before = up1(earlier, last), deleted = lowest, crossing = f32x4.splat(0);
    earlier = last;
    for (; gate < end; gate += GATE_BYTES, posterior += CELL_BYTES, old += SCORE_BYTES, cell += SCORE_BYTES) {
      const matched = plus(larger(before, plus(opening, v128.load(gate, ENTRY))), v128.load(posterior));
      const opened = plus(v128.load(old, M), v128.load(gate, MI)), dd = v128.load(gate, DD);
      const inserting = larger(opened, plus(v128.load(old, I), v128.load(gate, II)));
      before = onward(old, gate);
      v128.store(cell, matched, M);
      v128.store(cell, plus(inserting, v128.load(posterior, INSERT)), I);
      v128.store(cell, deleted, D);
      deleted = larger(plus(matched, v128.load(gate, MD)), plus(deleted, dd));
      crossing = plus(crossing, dd);
      best = larger(best, matched);
    }
    v128.store(CARRIES + quarter, deleted);
    v128.store(CROSSINGS + quarter, crossing);
  }
  best = larger(best, v128.shuffle<f32>(best, best, 2, 3, 0, 1));
  return f32x4.extract_lane(larger(best, v128.shuffle<f32>(best, best, 1, 0, 3, 2)), 0);
}

@inline function crossLanes(gates: usize, vectors: usize, row: usize): void {
  let entering: f32 = -Infinity;
  for (let lane: usize = 0; lane < VECTOR; lane += 4) {
    const own = load<f32>(CARRIES + lane), through = entering + load<f32>(CROSSINGS + lane);
    store<f32>(CARRIES + lane, entering);
    entering = f32x4.extract_lane(larger(f32x4.splat(own), f32x4.splat(through)), 0);
  }
  for (let quarter: usize = 0; quarter < VECTOR; quarter += 16) {
    let carry = v128.load(CARRIES + quarter), cell = row + VECTOR + quarter;
    for (let gate = gates + quarter, end = gate + GATE_BYTES * vectors; gate < end; gate += GATE_BYTES) {
      v128.store(cell, larger(v128.load(cell, D), carry), D);
      carry = plus(carry, v128.load(gate, DD));
      cell += SCORE_BYTES;
    }
  }
}

/** Fills `count` rows after the one at `rows`, from the records and the matrix that Backward left. */
export function accuracy(gates: usize, vectors: usize, count: usize, records: usize, matrix: usize, rows: usize): void {
  const rowBytes = VECTOR + SCORE_BYTES * vectors;
  for (let at: usize = 0; at < count; at++) {
    const previous = rows + at * rowBytes, row = previous + rowBytes, record = records + RECORD_BYTES * at;
    const ending = fillCells(gates, vectors, matrix + at * CELL_BYTES * vectors, previous, row);
    crossLanes(gates, vectors, row);
    store<f32>(row, load<f32>(previous, N) + load<f32>(record, 8), N);
    store<f32>(row, max(ending, load<f32>(previous, C) + load<f32>(record, 12)), C);
    store<f32>(row, ending, E);
  }
}
