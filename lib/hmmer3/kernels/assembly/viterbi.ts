// The Viterbi filter, in saturating 16-bit lanes (Eddy 2011). A row keeps what each node hands to the next row:
//
//   M(k)      = max(B + entry(k), onward'(k−1)) + match(k, x_i)
//   onward(k) = max(M(k) + mm, insert'(k) + im, D(k) + dm)        insert(k) = max(M(k) + mi, insert'(k) + ii)
//   D(k+1)    = max(M(k) + md, D(k) + dd)                         B = max(zero, greatest M so far − half) + leave
//
// Layout: striped (Farrar 2007); lane z of vector q is node z · vectors + q. The table has a vector of limits, then
// eight moves for each q, then a row of match scores for each code.
//
// A row follows deletes only within each lane. What leaves a lane is its neighbour's carry, which the next row adds in
// as it goes. A carry under B plus its lane's limit cannot beat a fresh entry from the lane's last node on; a higher
// one is rare, and is followed through the whole row at once.
import { add, larger, lowestOf, maximumOfLanes, shiftOneLane } from '../../../simd/assembly/lanes';

const ZERO = 12000, HALF = 500;
const ENTRY = 0, MM = 16, IM = 32, DM = 48, MI = 64, II = 80, MD = 96, DD = 112, NODE_BYTES: usize = 128;
const ONWARD = 0, INSERT = 16, CELL_BYTES: usize = 32;

/** Returns what leaves each lane. */
function followCarry(moves: usize, cell: usize, end: usize, carry: v128): v128 {
  for (; cell < end; cell += CELL_BYTES, moves += NODE_BYTES) {
    v128.store(cell, larger<i16>(v128.load(cell), add<i16>(carry, v128.load(moves, DM))));
    carry = add<i16>(carry, v128.load(moves, DD));
  }
  return carry;
}

/** Returns the greatest M, which is 32767 if it was too high to hold. `cells` is scratch of two vectors for each q. */
export function viterbi(table: usize, vectors: usize, leave: i32, residue: usize, end: usize, cells: usize): i32 {
  const lowest = lowestOf<i16>();
  const cellsEnd = cells + CELL_BYTES * vectors;
  const firstMoves = table + 16, matches = firstMoves + NODE_BYTES * vectors;
  for (let at = cells; at < cellsEnd; at += 16) v128.store(at, lowest);
  let best = lowest, carry = lowest;
  let begin = i16x8.splat(<i16>(ZERO + leave));
  // Only a score above this changes B.
  let changesBegin = i16x8.splat(<i16>(ZERO + HALF));

  for (; residue < end; residue++) {
    let match = matches + <usize>load<u8>(residue) * 16 * vectors;
    let before = shiftOneLane<i16>(v128.load(cellsEnd - CELL_BYTES), lowest);
    let deleted = lowest;
    for (let cell = cells, moves = firstMoves; cell < cellsEnd; cell += CELL_BYTES, moves += NODE_BYTES, match += 16) {
      const matched = add<i16>(larger<i16>(before, add<i16>(begin, v128.load(moves, ENTRY))), v128.load(match));
      const inserted = v128.load(cell, INSERT), dm = v128.load(moves, DM), dd = v128.load(moves, DD);
      best = larger<i16>(best, matched);
      before = larger<i16>(v128.load(cell, ONWARD), add<i16>(carry, dm));
      carry = add<i16>(carry, dd);
      const emitting = larger<i16>(add<i16>(matched, v128.load(moves, MM)), add<i16>(inserted, v128.load(moves, IM)));
      v128.store(cell, larger<i16>(emitting, add<i16>(deleted, dm)), ONWARD);
      const inserting = larger<i16>(add<i16>(matched, v128.load(moves, MI)), add<i16>(inserted, v128.load(moves, II)));
      v128.store(cell, inserting, INSERT);
      deleted = larger<i16>(add<i16>(matched, v128.load(moves, MD)), add<i16>(deleted, dd));
    }
    if (v128.any_true(i16x8.gt_s(best, changesBegin))) {
      const top = <i32>maximumOfLanes<i16>(best);
      if (top == i16.MAX_VALUE) return top;
      changesBegin = i16x8.splat(<i16>top);
      begin = i16x8.splat(<i16>(top - HALF + leave));
    }
    carry = shiftOneLane<i16>(deleted, lowest);
    while (v128.any_true(i16x8.gt_s(carry, add<i16>(begin, v128.load(table))))) {
      carry = shiftOneLane<i16>(followCarry(firstMoves, cells, cellsEnd, carry), lowest);
    }
  }
  return <i32>maximumOfLanes<i16>(best);
}
