// The best ungapped local match of a sequence to a model, in saturating 8-bit lanes (the idea of Eddy 2011).
//
//   S(i, k) = max(0, S(i−1, k−1) + match(k, x_i))        result: the greatest S
//
// Layout: a lane follows one diagonal down the sequence, so scores never leave their registers. The model is bent
// into a ring of R nodes, a multiple of 16 with at least one spare node that scores the minimum. R lanes then cover
// every diagonal, and at row i lane d is at node (d + i) mod R. A symbol's scores are stored twice in a row, so any
// 16 neighbours on the ring are one load. Zero is stored as −128, where saturation stops a falling score.
import { parameter, SPAN_BYTES, symbolAt, TABLE_HEAD_BYTES } from './spans';

const RING = 0, SHUFFLES = 1;
/** More vectors than this in a band, and their loads no longer fit in the registers. */
const WIDEST_BAND: usize = 6;

/** Follows 16 × `vectors` diagonals, starting from the nodes at `scores`. */
@inline function filterBand(table: usize, scores: usize, residue: usize, end: usize, vectors: i32): v128 {
  const ring = parameter(table, RING);
  const symbolBytes = ring * 2;
  const zero = i8x16.splat(i8.MIN_VALUE);
  let a = zero, b = zero, c = zero, d = zero, e = zero, f = zero;
  let best = zero;
  while (residue < end) {
    const lapEnd = min(residue + ring, end);
    let phase = scores;
    do {
      const row = phase++ + symbolAt(table, residue) * symbolBytes;
      let top = a = i8x16.add_sat_s(a, v128.load(row));
      if (vectors > 1) top = i8x16.max_s(top, b = i8x16.add_sat_s(b, v128.load(row, 16)));
      if (vectors > 2) top = i8x16.max_s(top, c = i8x16.add_sat_s(c, v128.load(row, 32)));
      if (vectors > 3) top = i8x16.max_s(top, d = i8x16.add_sat_s(d, v128.load(row, 48)));
      if (vectors > 4) top = i8x16.max_s(top, e = i8x16.add_sat_s(e, v128.load(row, 64)));
      if (vectors > 5) top = i8x16.max_s(top, f = i8x16.add_sat_s(f, v128.load(row, 80)));
      best = i8x16.max_s(best, top);
    } while (++residue < lapEnd);
  }
  return best;
}

type Band = (table: usize, scores: usize, start: usize, end: usize) => v128;

/** By number of vectors, less one. As functions of their own, each is compiled with its number constant. */
const BANDS: StaticArray<Band> = [
  (table, scores, start, end) => filterBand(table, scores, start, end, 1),
  (table, scores, start, end) => filterBand(table, scores, start, end, 2),
  (table, scores, start, end) => filterBand(table, scores, start, end, 3),
  (table, scores, start, end) => filterBand(table, scores, start, end, 4),
  (table, scores, start, end) => filterBand(table, scores, start, end, 5),
  (table, scores, start, end) => filterBand(table, scores, start, end, 6),
];

/** From 0 to 255, in the table's units. */
export function bestDiagonal(table: usize, start: usize, end: usize): i32 {
  let best = i8x16.splat(i8.MIN_VALUE);
  let scores = table + TABLE_HEAD_BYTES;
  let left = parameter(table, RING) >> 4;
  for (let bands = (left + WIDEST_BAND - 1) / WIDEST_BAND; bands > 0; bands--) {
    const vectors = left / bands;
    best = i8x16.max_s(best, unchecked(BANDS[<i32>vectors - 1])(table, scores, start, end));
    scores += 16 * vectors;
    left -= vectors;
  }
  best = i8x16.max_s(best, v128.shuffle<i64>(best, best, 1, 0));
  best = i8x16.max_s(best, i64x2.shr_u(best, 32));
  best = i8x16.max_s(best, i64x2.shr_u(best, 16));
  best = i8x16.max_s(best, i64x2.shr_u(best, 8));
  return i8x16.extract_lane_s(best, 0) - <i32>i8.MIN_VALUE;
}

/**
 * Shuffles each run of 16 residues in place; doing it again restores them. The run keeps its composition, and no
 * two of its residues move by the same distance, so no diagonal survives.
 */
function shuffleLocally(start: usize, end: usize): void {
  for (let at = start; at + 16 <= end; at += 16) {
    const run = v128.load(at);
    v128.store(at, i8x16.shuffle(run, run, 9, 6, 13, 10, 12, 15, 1, 11, 14, 0, 3, 7, 4, 2, 8, 5));
  }
}

export function bestDiagonals(table: usize, spans: usize, count: usize): void {
  const shuffles = parameter(table, SHUFFLES) != 0;
  for (let span = spans; span < spans + SPAN_BYTES * count; span += SPAN_BYTES) {
    const start = load<u32>(span), end = load<u32>(span, 4);
    if (shuffles) shuffleLocally(start, end);
    store<f64>(span, bestDiagonal(table, start, end));
    if (shuffles) shuffleLocally(start, end);
  }
}
