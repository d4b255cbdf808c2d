// The exact Viterbi recurrence of ../folding.ts, vectorised along the model.
//
// Layout (Farrar 2007): with Q vectors a row, lane j of vector q holds node j·Q + q. D runs down each lane on
// its own. What it inherits from earlier lanes, the carry, is one prefix maximum at the end of the row; it is
// stored with the row and joins X when X is read.
//
// Lanes are four 32-bit integers, or two doubles for what those cannot hold. The special states are doubles.
import {
  add, larger, lowestOf, maximumOfEarlierLanes, maximumOfLanes, shiftOneLane,
} from '../../../simd/assembly/lanes';
import {
  B, C, CARRY, CC, E, EC, EJ, J, JB, JJ, LAST_C, LAST_J, N, NB, NN, POSITION, TABLE_HEAD_BYTES,
} from './viterbi-layout';

export { modelFrom, modelTo, position, sequenceFrom, sequenceTo, startWalk, walk } from './traceback';

const ROW_HEAD_BYTES: usize = 80;
/** The rest of a row, per vector of nodes; and the emissions, per symbol and vector of nodes. */
const X = 0, P = 16, MATCH = 0, INSERT = 16;
const PAIR_BYTES: usize = 32;
const OPEN_INSERT = 0, OPEN_DELETE = 16, ENTRY = 32, EXIT = 48;
const NODE_BYTES: usize = 64;

/** Narrow lanes are safe while B and E stay within this, 2²⁹. */
const NARROW_LIMIT: f64 = 536_870_912;
/** In wide lanes, an E below this, −2³³, has paid for an impossible step. */
const WIDE_FLOOR: f64 = -8_589_934_592;

export function heapBase(): usize {
  return __heap_base;
}

@inline function spread<Lane>(value: f64): v128 {
  return isFloat<Lane>() ? f64x2.splat(value) : i32x4.splat(<i32>value);
}

/** Writes the row that precedes the first residue, for vectors of any width. */
export function startRow(nb: f64, wide: bool, row: usize, bytes: usize): void {
  const lowest = wide ? lowestOf<f64>() : lowestOf<i32>();
  memory.fill(row, 0, CARRY);
  store<f64>(row, nb, B);
  store<f64>(row, -Infinity, J);
  store<f64>(row, -Infinity, C);
  for (let at = row + CARRY; at < row + bytes; at += 16) v128.store(at, lowest);
}

@inline function filter<Lane>(table: usize, vectors: usize, residue: usize, end: usize, row: usize, step: usize): bool {
  const lowest = lowestOf<Lane>();
  const nodes = table + TABLE_HEAD_BYTES;
  const emissions = nodes + vectors * NODE_BYTES;
  const symbolBytes = vectors * PAIR_BYTES;
  let begin = load<f64>(row, B);
  let beginning = spread<Lane>(begin);
  let carry = v128.load(row, CARRY);
  let reached = v128.load(row + ROW_HEAD_BYTES + symbolBytes - PAIR_BYTES, X);

  for (; residue < end; residue++) {
    let emission = emissions + <usize>load<u8>(table + load<u8>(residue)) * symbolBytes;
    let diagonal = shiftOneLane<Lane>(larger<Lane>(reached, carry), lowest);
    let deletion = lowest;
    let ending = lowest;
    let node = nodes;
    let cell = row;
    do {
      const entered = larger<Lane>(diagonal, add<Lane>(beginning, v128.load(node, ENTRY)));
      const match = add<Lane>(entered, v128.load(emission, MATCH));
      diagonal = larger<Lane>(v128.load(cell, ROW_HEAD_BYTES + X), carry);
      const insert = add<Lane>(v128.load(cell, ROW_HEAD_BYTES + P), v128.load(emission, INSERT));
      const inserting = larger<Lane>(add<Lane>(match, v128.load(node, OPEN_INSERT)), insert);
      reached = larger<Lane>(larger<Lane>(match, insert), deletion);
      deletion = larger<Lane>(deletion, add<Lane>(match, v128.load(node, OPEN_DELETE)));
      ending = larger<Lane>(ending, add<Lane>(match, v128.load(node, EXIT)));
      v128.store(cell + step, reached, ROW_HEAD_BYTES + X);
      v128.store(cell + step, inserting, ROW_HEAD_BYTES + P);
      emission += PAIR_BYTES;
      cell += PAIR_BYTES;
      node += NODE_BYTES;
    } while (node < emissions);
    carry = maximumOfEarlierLanes<Lane>(deletion, lowest);

    let ended = maximumOfLanes<Lane>(ending);
    if (isFloat<Lane>() && ended < WIDE_FLOOR) ended = -Infinity;
    if (!isFloat<Lane>() && ended > NARROW_LIMIT) return false;

    const position = load<f64>(row, POSITION) + 1;
    const flank = load<f64>(row, N) + load<f64>(table, NN);
    let joining = load<f64>(row, J) + load<f64>(table, JJ);
    let closing = load<f64>(row, C) + load<f64>(table, CC);
    store<f64>(row + step, load<f64>(row, LAST_J), LAST_J);
    store<f64>(row + step, load<f64>(row, LAST_C), LAST_C);
    row += step;
    // Branches, not maxima: they are rarely taken, so the next row can start before E is known.
    if (ended + load<f64>(table, EJ) > joining) {
      joining = ended + load<f64>(table, EJ);
      store<f64>(row, position, LAST_J);
    }
    if (ended + load<f64>(table, EC) > closing) {
      closing = ended + load<f64>(table, EC);
      store<f64>(row, position, LAST_C);
    }
    let nextBegin = flank + load<f64>(table, NB);
    if (joining + load<f64>(table, JB) > nextBegin) nextBegin = joining + load<f64>(table, JB);
    if (nextBegin != begin) {
      if (!isFloat<Lane>() && nextBegin < -NARROW_LIMIT) return false;
      beginning = spread<Lane>(begin = nextBegin);
    }
    store<f64>(row, flank, N);
    store<f64>(row, begin, B);
    store<f64>(row, joining, J);
    store<f64>(row, closing, C);
    store<f64>(row, ended, E);
    store<f64>(row, position, POSITION);
    v128.store(row, carry, CARRY);
  }
  return true;
}

/**
 * Continues from `row` over the residues from `start` to `end`, writing each new row `step` bytes after the last
 * (0 overwrites it). Returns false if the scores outgrow 32-bit lanes.
 */
export function advance(
  table: usize, vectors: usize, wide: bool, start: usize, end: usize, row: usize, step: usize,
): bool {
  return wide ? filter<f64>(table, vectors, start, end, row, step) : filter<i32>(table, vectors, start, end, row, step);
}
