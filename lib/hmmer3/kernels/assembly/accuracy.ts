// Optimal accuracy: the greatest sum of posterior probabilities along a path (Holmes and Durbin 1998).
//
//   M(k) = max(M'(k−1), I'(k−1), D'(k−1), N') + pM(i, k)        I(k) = max(M'(k), I'(k)) + pI(i, k)
//   D(k) = max(M(k−1), D(k−1))        E = greatest M(k)        C = max(E, C' + pC(i))        N = N' + pN(i)
//
// A move of probability 0 is left out: `gates` has a vector for each move, of 0 where it is open and −∞ where not.
// Most models close no move before their last node. Then one gate is enough, to keep M at −∞ past that node.
// A row is one vector that starts with N, C and E, then M, I and D for each q. sixteen.ts has the other layouts.
import { CELL_BYTES, INSERT, plus, RECORD_BYTES, up1, VECTOR } from './sixteen';

export const ENTRY = 0, MM = 64, IM = 128, DM = 192, MI = 256, II = 320, MD = 384, DD = 448;
export const GATE_BYTES: usize = 512;
export const N = 0, C = 4, E = 8;
export const M = 0, I = 64, D = 128, SCORE_BYTES: usize = 192;
/** For each lane, the D that leaves it, and then the one that enters it; and 0 if deletes can cross it. */
const CARRIES = memory.data(64, 64), CROSSINGS = memory.data(64, 64);

/** A sum is −∞ or at least 0, so its bits are in order as an integer's, and those are quicker to compare. */
@inline function larger(a: v128, b: v128): v128 {
  return i32x4.max_s(a, b);
}

@inline function through(value: v128, gate: usize, isGated: bool): v128 {
  return isGated ? plus(value, v128.load(gate)) : value;
}

/** The best way from a node to the next match state. */
@inline function onward(matched: v128, inserted: v128, deleted: v128, gate: usize, isGated: bool): v128 {
  const emitting = larger(through(matched, gate + MM, isGated), through(inserted, gate + IM, isGated));
  return larger(emitting, through(deleted, gate + DM, isGated));
}

@inline function nextDelete(matched: v128, deleted: v128, gate: usize, isGated: bool): v128 {
  return larger(through(matched, gate + MD, isGated), through(deleted, gate + DD, isGated));
}

/** Fills the match and insert cells of a row, and notes what deletes leave each lane. Returns E. */
@inline function fillEmitting(
  gates: usize, vectors: usize, posteriors: usize, previous: usize, row: usize, isGated: bool,
): f32 {
  const lowest = f32x4.splat(-Infinity), opening = v128.load32_splat(previous, N);
  let earlier = lowest, best = lowest;
  for (let quarter: usize = 0; quarter < VECTOR; quarter += 16) {
    let gate = gates + quarter, posterior = posteriors + quarter;
    let old = previous + VECTOR + quarter, cell = row + VECTOR + quarter;
    const end = gate + GATE_BYTES * vectors, lastOld = old + SCORE_BYTES * (vectors - 1);
    const last = onward(v128.load(lastOld, M), v128.load(lastOld, I), v128.load(lastOld, D), end - GATE_BYTES, isGated);
    let before = up1(earlier, last), deleted = lowest, crossing = f32x4.splat(0);
    earlier = last;
    for (; gate < end; gate += GATE_BYTES, posterior += CELL_BYTES, old += SCORE_BYTES, cell += SCORE_BYTES) {
      const oldMatch = v128.load(old, M), oldInsert = v128.load(old, I);
      const arriving = plus(larger(before, through(opening, gate + ENTRY, isGated)), v128.load(posterior));
      const matched = through(arriving, gate + ENTRY, !isGated);
      const inserting = larger(through(oldMatch, gate + MI, isGated), through(oldInsert, gate + II, isGated));
      before = onward(oldMatch, oldInsert, v128.load(old, D), gate, isGated);
      v128.store(cell, matched, M);
      v128.store(cell, plus(inserting, v128.load(posterior, INSERT)), I);
      deleted = nextDelete(matched, deleted, gate, isGated);
      crossing = through(crossing, gate + DD, isGated);
      best = larger(best, matched);
    }
    v128.store(CARRIES + quarter, deleted);
    v128.store(CROSSINGS + quarter, crossing);
  }
  best = larger(best, v128.shuffle<f32>(best, best, 2, 3, 0, 1));
  return f32x4.extract_lane(larger(best, v128.shuffle<f32>(best, best, 1, 0, 3, 2)), 0);
}

@inline function fillDeletes(gates: usize, vectors: usize, row: usize, isGated: bool): void {
  const lowest = reinterpret<i32>(<f32>-Infinity);
  for (let lane: usize = 0, entering = lowest; lane < VECTOR; lane += 4) {
    const own = load<i32>(CARRIES + lane);
    store<i32>(CARRIES + lane, entering);
    entering = isGated && load<f32>(CROSSINGS + lane) < 0 ? own : max(own, entering);
  }
  for (let quarter: usize = 0; quarter < VECTOR; quarter += 16) {
    let deleted = v128.load(CARRIES + quarter), cell = row + VECTOR + quarter;
    for (let gate = gates + quarter, end = gate + GATE_BYTES * vectors; gate < end; gate += GATE_BYTES) {
      v128.store(cell, deleted, D);
      deleted = nextDelete(v128.load(cell, M), deleted, gate, isGated);
      cell += SCORE_BYTES;
    }
  }
}

@inline function fillRows(
  gates: usize, vectors: usize, count: usize, records: usize, matrix: usize, rows: usize, isGated: bool,
): void {
  const rowBytes = VECTOR + SCORE_BYTES * vectors;
  for (let at: usize = 0; at < count; at++) {
    const previous = rows + at * rowBytes, row = previous + rowBytes, record = records + RECORD_BYTES * at;
    const ending = fillEmitting(gates, vectors, matrix + at * CELL_BYTES * vectors, previous, row, isGated);
    fillDeletes(gates, vectors, row, isGated);
    store<f32>(row, load<f32>(previous, N) + load<f32>(record, 8), N);
    store<f32>(row, max(ending, load<f32>(previous, C) + load<f32>(record, 12)), C);
    store<f32>(row, ending, E);
  }
}

type Fill = (gates: usize, vectors: usize, count: usize, records: usize, matrix: usize, rows: usize) => void;

/** As functions of their own, each is compiled with its flag constant. */
const FILLS: StaticArray<Fill> = [
  (gates, vectors, count, records, matrix, rows) => fillRows(gates, vectors, count, records, matrix, rows, false),
  (gates, vectors, count, records, matrix, rows) => fillRows(gates, vectors, count, records, matrix, rows, true),
];

/** Fills `count` rows after the one at `rows`, from the records and the matrix that Backward left. */
export function accuracy(
  gates: usize, vectors: usize, count: usize, records: usize, matrix: usize, rows: usize, isGated: bool,
): void {
  unchecked(FILLS[i32(isGated)])(gates, vectors, count, records, matrix, rows);
}
