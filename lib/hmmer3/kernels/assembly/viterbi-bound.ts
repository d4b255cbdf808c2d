// Tells whether a target may pass the Viterbi filter, with two thirds of the work. Most cannot, and need no more.
//
// Every score is only ever raised: to a floor, and in a long model up to a coarser unit. So no path scores less here
// than in viterbi.ts. The floors keep all sums within 16 bits, and nothing has to saturate. Besides, adding a constant
// to a state and taking it off the moves that leave it changes no path's score. The constants here make M→M, I→M and
// D→M free, and D→D within a lane; and scores count from B, so that when B rises the cells are lowered instead:
//
//   M(k)      = max(onward'(k−1), carry', entry(k)) + match(k, x_i)        best = greatest M(k) + exit(k)
//   onward(k) = max(M(k), insert'(k), D(k))        D(k+1) = max(D(k), M(k) + openDelete(k))
//   insert(k) = max(M(k) + openInsert(k), insert'(k) + ii(k))
//
// Layout: striped, as viterbi.ts is. The table has three vectors: what deleting across each lane costs, the limit
// under which a carry is harmless beyond its lane, and a floor for inserts. Then come five moves for each q, and a row
// of match scores for each code.
import { add, larger, lowestOf, maximumOfLanes, shiftOneLane } from '../../../simd/assembly/lanes';
import { CODES, DD, DM, II, IM, MD, MI, MM, MOVES, stripeEmissions } from './stripes';

const ACROSS = 0, LIMITS = 1, LOWEST_INSERT = 2, HEAD_VECTORS: usize = 3;
const ENTRY = 0, EXIT = 1, OPEN_INSERT = 2, EXTEND = 3, OPEN_DELETE = 4, NODE_VECTORS: usize = 5;

const BIT = 500;
/** The floors: of an entry under the best one, a match, an opening, an extension, and a move to a match state. */
const ENTRY_FLOOR = -4 * BIT, MATCH_FLOOR = -8 * BIT, OPEN_FLOOR = -12 * BIT, EXTEND_FLOOR = -8 * BIT;
const CLOSE_FLOOR = -6 * BIT;
/** Counted from the best entry, no sum is under DEPTH; and none over HEIGHT but for its node's constant. */
const INSERT_FLOOR = ENTRY_FLOOR + MATCH_FLOOR + OPEN_FLOOR + CLOSE_FLOOR, DEPTH = INSERT_FLOOR + EXTEND_FLOOR - BIT;
/** A run stops by 40 bits. One more match adds less than 7, and a constant has 6 besides its deletes. */
const HIGHEST_STOP = 40 * BIT, HEIGHT = HIGHEST_STOP + 13 * BIT;

@inline function coarse(score: i32, shift: i32): i32 {
  return (score + (1 << shift) - 1) >> shift;
}

/** Nothing can gain by leaving the last node, so from there on any finite scores will do. */
@inline function move(transitions: usize, nodes: usize, node: usize, name: i32, floor: i32, shift: i32): i32 {
  if (node + 1 >= nodes) return name == MI || name == MD ? coarse(floor, shift) : 0;
  return coarse(max<i32>(load<i16>(transitions + 2 * (MOVES * node + name)), floor), shift);
}

/** The least shift that leaves room for the costliest lane of deletes. */
function shiftFor(lanes: usize, vectors: usize, transitions: usize, nodes: usize): i32 {
  let costliest = 0;
  for (let node: usize = 0, cost = 0; node < lanes * vectors; node++) {
    cost = (node % vectors == 0 ? 0 : cost) - move(transitions, nodes, node, DD, EXTEND_FLOOR, 0);
    costliest = max(costliest, cost);
  }
  let shift = 0;
  while ((HEIGHT - DEPTH + costliest) >> shift > 65000) shift++;
  return shift;
}

/**
 * `scale` gets three words: the shift, the cell that stands for B, and the highest cell at which a run may stop.
 * `constants` is room for a row of vectors.
 */
export function putViterbiBound(
  table: usize, lanes: usize, vectors: usize, match: usize, entry: usize, transitions: usize, nodes: usize,
  alphabet: usize, constants: usize, scale: usize,
): void {
  const width = lanes * 2, shift = shiftFor(lanes, vectors, transitions, nodes);
  let bestEntry: i32 = i16.MIN_VALUE;
  for (let node: usize = 0; node < nodes; node++) bestEntry = max<i32>(bestEntry, load<i16>(entry + 2 * node));
  const zero = <i32>i16.MIN_VALUE - (DEPTH >> shift), origin = zero - coarse(bestEntry, shift);
  store<i32>(scale, shift);
  store<i32>(scale, origin, 4);
  store<i32>(scale, zero + (HIGHEST_STOP >> shift), 8);

  // Going forward: `deletes` is D's constant, and `arrival` that of the node before's `onward`.
  const moves = table + width * HEAD_VECTORS;
  for (let lane: usize = 0, node: usize = 0, arrival = 0; lane < lanes; lane++) {
    let deletes = 0;
    for (let vector: usize = 0; vector < vectors; vector++, node++) {
      const at = moves + width * NODE_VECTORS * vector + 2 * lane;
      const departure = deletes - move(transitions, nodes, node, DM, CLOSE_FLOOR, shift);
      const own = departure + move(transitions, nodes, node, MM, CLOSE_FLOOR, shift);
      const entering = max<i32>(node < nodes ? load<i16>(entry + 2 * node) : i16.MIN_VALUE, bestEntry + ENTRY_FLOOR);
      const inserting = move(transitions, nodes, node, MI, OPEN_FLOOR, shift)
        + move(transitions, nodes, node, IM, CLOSE_FLOOR, shift);
      deletes -= move(transitions, nodes, node, DD, EXTEND_FLOOR, shift);
      store<i16>(at + width * ENTRY, origin + coarse(entering, shift) + arrival);
      store<i16>(at + width * EXIT, -own);
      store<i16>(at + width * OPEN_INSERT, inserting + departure - own);
      store<i16>(at + width * EXTEND, move(transitions, nodes, node, II, EXTEND_FLOOR, shift));
      store<i16>(at + width * OPEN_DELETE, move(transitions, nodes, node, MD, OPEN_FLOOR, shift) + deletes - own);
      store<i16>(constants + width * vector + 2 * lane, own - arrival);
      arrival = departure;
    }
    store<i16>(table + width * ACROSS + 2 * lane, max<i32>(-deletes, i16.MIN_VALUE));
    store<i16>(table + width * LOWEST_INSERT + 2 * lane, zero + (INSERT_FLOOR >> shift));
  }

  // Going back: from a D under `harmless`, deleting on and then matching is no better than entering there.
  for (let lane = lanes, harmless = 1 << 30; lane-- > 0;) {
    const limit = harmless - <i32>load<i16>(table + width * ACROSS + 2 * lane);
    store<i16>(table + width * LIMITS + 2 * lane, min<i32>(limit, i16.MAX_VALUE));
    for (let node = min((lane + 1) * vectors, nodes - 1); node-- > lane * vectors;) {
      const entering = coarse(max<i32>(load<i16>(entry + 2 * (node + 1)), bestEntry + ENTRY_FLOOR), shift);
      harmless -= move(transitions, nodes, node, DD, EXTEND_FLOOR, shift);
      harmless = min(harmless, origin + entering - move(transitions, nodes, node, DM, CLOSE_FLOOR, shift));
    }
  }

  const matches = moves + width * NODE_VECTORS * vectors, rowBytes = width * vectors;
  stripeEmissions<i16>(matches, lanes, vectors, match, nodes, alphabet, i16.MIN_VALUE);
  for (let row = matches; row < matches + CODES * rowBytes; row += rowBytes) {
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const floored = i16x8.max_s(v128.load(row + at), i16x8.splat(<i16>MATCH_FLOOR));
      v128.store(row + at, i16x8.sub(v128.load(constants + at), i16x8.shr_s(i16x8.neg(floored), shift)));
    }
  }
}

/**
 * Whether the best match, with all that B has gained, may reach the cell `enough`. B rises by as much as a match is
 * over the cell `repays`. One of the two is within the table's highest stop.
 */
function mayReach(
  table: usize, vectors: usize, repays: i32, enough: i32, residue: usize, end: usize, cells: usize,
): bool {
  const lowest = lowestOf<i16>(), lowestInsert = v128.load(table, 16 * LOWEST_INSERT);
  const cellsEnd = cells + 32 * vectors;
  const firstMoves = table + 16 * HEAD_VECTORS, matches = firstMoves + 16 * NODE_VECTORS * vectors;
  const stop = i16x8.splat(<i16>min(repays, enough - 1));
  for (let cell = cells; cell < cellsEnd; cell += 32) {
    v128.store(cell, lowest);
    v128.store(cell, lowestInsert, 16);
  }
  for (let carry = lowest; residue < end; residue++) {
    let match = matches + <usize>load<u8>(residue) * 16 * vectors, cell = cells, moves = firstMoves;
    let before = shiftOneLane<i16>(larger<i16>(v128.load(cellsEnd - 32), carry), lowest);
    let deleted = lowest, best = lowest;
    do {
      const matched = i16x8.add(larger<i16>(before, v128.load(moves, 16 * ENTRY)), v128.load(match));
      const inserted = v128.load(cell, 16), extended = i16x8.add(inserted, v128.load(moves, 16 * EXTEND));
      best = larger<i16>(best, i16x8.add(matched, v128.load(moves, 16 * EXIT)));
      before = larger<i16>(v128.load(cell), carry);
      v128.store(cell, larger<i16>(larger<i16>(inserted, deleted), matched));
      v128.store(cell, larger<i16>(i16x8.add(matched, v128.load(moves, 16 * OPEN_INSERT)), extended), 16);
      deleted = larger<i16>(deleted, i16x8.add(matched, v128.load(moves, 16 * OPEN_DELETE)));
      moves += 16 * NODE_VECTORS;
      match += 16;
    } while ((cell += 32) < cellsEnd);

    if (v128.any_true(i16x8.gt_s(best, stop))) {
      const top = <i32>maximumOfLanes<i16>(best), fall = i16x8.splat(<i16>(repays - top));
      if (top >= enough) return true;
      enough -= top - repays;
      deleted = add<i16>(deleted, fall);
      for (cell = cells; cell < cellsEnd; cell += 32) {
        v128.store(cell, add<i16>(v128.load(cell), fall));
        v128.store(cell, larger<i16>(add<i16>(v128.load(cell, 16), fall), lowestInsert), 16);
      }
    }
    let entering = carry = shiftOneLane<i16>(add<i16>(deleted, v128.load(table, 16 * ACROSS)), lowest);
    while (v128.any_true(i16x8.gt_s(entering, v128.load(table, 16 * LIMITS)))) {
      entering = shiftOneLane<i16>(add<i16>(entering, v128.load(table, 16 * ACROSS)), lowest);
      carry = larger<i16>(carry, entering);
    }
  }
  return false;
}

/**
 * A target has five words: the start and the end of its residues, `repays`, `enough`, and room for the answer. `cells`
 * is scratch of two vectors a q.
 */
export function viterbiMayReach(table: usize, vectors: usize, targets: usize, count: usize, cells: usize): void {
  for (let at = targets; at < targets + 20 * count; at += 20) {
    const start = load<usize>(at), end = load<usize>(at, 4);
    store<i32>(at, i32(mayReach(table, vectors, load<i32>(at, 8), load<i32>(at, 12), start, end, cells)), 16);
  }
}
