// The Viterbi filter of a long target (Wheeler and Eddy 2013). It has the recurrence and the table of viterbi.ts, but
// looks for places and not for a score: it stops at the first row whose best match state reaches a threshold, and tells
// which nodes have that score. The next call starts with empty cells, and keeps only the best score that fell short.
import { add, larger, lowestOf, maximumOfLanes, shiftOneLane } from '../../../simd/assembly/lanes';

const ZERO = 12000, HALF = 500;
const ENTRY = 0, MM = 16, IM = 32, DM = 48, MI = 64, II = 80, MD = 96, DD = 112, NODE_BYTES: usize = 128;
const ONWARD = 0, INSERT = 16, MATCH = 32, CELL_BYTES: usize = 48;
/** The outcome: the best score short of the threshold, the number of nodes, and the nodes, from 0 and in no order. */
const BEST = 0, COUNT = 4, NODES = 8;

function listNodes(cells: usize, vectors: usize, score: i32, outcome: usize): void {
  let count: usize = 0;
  for (let vector: usize = 0; vector < vectors; vector++, cells += CELL_BYTES) {
    for (let ties = i16x8.bitmask(i16x8.eq(v128.load(cells, MATCH), i16x8.splat(<i16>score))); ties; ties &= ties - 1) {
      store<usize>(outcome + 4 * count++, <usize>ctz(ties) * vectors + vector, NODES);
    }
  }
  store<usize>(outcome, count, COUNT);
}

/** Returns the address of that row's residue, or `end`. `cells` is scratch of three vectors for each q. */
export function nextViterbiSeed(
  table: usize, vectors: usize, leave: i32, threshold: i32, residue: usize, end: usize, cells: usize, outcome: usize,
): usize {
  const lowest = lowestOf<i16>();
  const cellsEnd = cells + CELL_BYTES * vectors;
  const firstMoves = table + 16, matches = firstMoves + NODE_BYTES * vectors;
  for (let at = cells; at < cellsEnd; at += 16) v128.store(at, lowest);
  let best = max(load<i32>(outcome, BEST), ZERO + HALF), carry = lowest;

  for (; residue < end; residue++) {
    const begin = i16x8.splat(<i16>(best - HALF + leave));
    let match = matches + <usize>load<u8>(residue) * 16 * vectors;
    let before = shiftOneLane<i16>(v128.load(cellsEnd - CELL_BYTES), lowest), deleted = lowest, ending = lowest;
    for (let cell = cells, moves = firstMoves; cell < cellsEnd; cell += CELL_BYTES, moves += NODE_BYTES, match += 16) {
      const matched = add<i16>(larger<i16>(before, add<i16>(begin, v128.load(moves, ENTRY))), v128.load(match));
      const inserted = v128.load(cell, INSERT), dm = v128.load(moves, DM), dd = v128.load(moves, DD);
      v128.store(cell, matched, MATCH);
      ending = larger<i16>(ending, matched);
      before = larger<i16>(v128.load(cell, ONWARD), add<i16>(carry, dm));
      carry = add<i16>(carry, dd);
      const staying = larger<i16>(add<i16>(matched, v128.load(moves, MM)), add<i16>(inserted, v128.load(moves, IM)));
      v128.store(cell, larger<i16>(staying, add<i16>(deleted, dm)), ONWARD);
      const opening = add<i16>(matched, v128.load(moves, MI));
      v128.store(cell, larger<i16>(opening, add<i16>(inserted, v128.load(moves, II))), INSERT);
      deleted = larger<i16>(add<i16>(matched, v128.load(moves, MD)), add<i16>(deleted, dd));
    }
    if (v128.any_true(i16x8.ge_s(ending, i16x8.splat(<i16>min(best + 1, threshold))))) {
      const top = <i32>maximumOfLanes<i16>(ending);
      if (top >= threshold) {
        listNodes(cells, vectors, top, outcome);
        break;
      }
      best = top;
    }
    const limits = add<i16>(begin, v128.load(table));
    carry = shiftOneLane<i16>(deleted, lowest);
    while (v128.any_true(i16x8.gt_s(carry, limits))) {
      for (let cell = cells, moves = firstMoves; cell < cellsEnd; cell += CELL_BYTES, moves += NODE_BYTES) {
        v128.store(cell, larger<i16>(v128.load(cell), add<i16>(carry, v128.load(moves, DM))));
        carry = add<i16>(carry, v128.load(moves, DD));
      }
      carry = shiftOneLane<i16>(carry, lowest);
    }
  }
  store<i32>(outcome, best, BEST);
  return residue;
}
