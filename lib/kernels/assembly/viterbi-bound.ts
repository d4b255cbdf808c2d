// An upper bound on a sequence's best single-domain score, in saturating 16-bit lanes.
//
// The recurrence is that of ../folding.ts, with B fixed at 0.
//
// Layout (Farrar 2007): with Q vectors a row, lane j of vector q holds node j·Q + q. D runs down each lane on
// its own. What it inherits from earlier lanes, the carry, is one prefix maximum at the end of the row, and joins
// X when the next row reads it.
//
// A global model enters and leaves through its wings, which are runs of deletes: the entry is then the value
// that D starts from, and the exit is the value it ends with. A local model pays three more operations a vector.
// ../viterbi-bound-table.ts makes the tables and shows why the result is a bound.
import { parameter, SPAN_BYTES, symbolAt, TABLE_HEAD_BYTES } from './spans';

const VECTORS = 0, FIRST_ENTRY = 1, WING_ENTRY = 2, IS_LOCAL = 3;
/** Per vector of nodes: the row's X and P, then the model's constants. */
const X = 0, P = 16, OPEN_INSERT = 32, OPEN_DELETE = 48, ENTRY = 64, EXIT = 80;
const NODE_BYTES: usize = 96;
/** Per symbol and vector of nodes. */
const MATCH = 0, INSERT = 16;
const EMISSION_BYTES: usize = 32;

@inline function shiftOneLane(values: v128, fill: v128): v128 {
  return v128.shuffle<i16>(fill, values, 7, 8, 9, 10, 11, 12, 13, 14);
}

/** Each lane becomes the greatest of the lanes before it and `fill`. */
@inline function maximumOfEarlierLanes(values: v128, fill: v128): v128 {
  let result = i16x8.max_s(shiftOneLane(values, fill), v128.shuffle<i16>(fill, values, 6, 7, 8, 9, 10, 11, 12, 13));
  result = i16x8.max_s(result, v128.shuffle<i16>(fill, result, 6, 7, 8, 9, 10, 11, 12, 13));
  return i16x8.max_s(result, v128.shuffle<i16>(fill, result, 4, 5, 6, 7, 8, 9, 10, 11));
}

@inline function sweep(table: usize, residue: usize, end: usize, local: bool): i32 {
  const lowest = i16x8.splat(i16.MIN_VALUE);
  const wing = i16x8.splat(<i16>parameter(table, WING_ENTRY));
  const first = i16x8.splat(<i16>parameter(table, FIRST_ENTRY));
  const nodesStart = table + TABLE_HEAD_BYTES;
  const nodesEnd = nodesStart + parameter(table, VECTORS) * NODE_BYTES;
  const symbolBytes = parameter(table, VECTORS) * EMISSION_BYTES;
  for (let node = nodesStart; node < nodesEnd; node += NODE_BYTES) {
    v128.store(node, lowest, X);
    v128.store(node, lowest, P);
  }

  let carry = wing;
  let reached = lowest;
  let best = lowest;
  for (; residue < end; residue++) {
    let emission = nodesEnd + symbolAt(table, residue) * symbolBytes;
    let diagonal = shiftOneLane(i16x8.max_s(reached, carry), first);
    let deletion = lowest;
    let node = nodesStart;
    do {
      if (local) diagonal = i16x8.max_s(diagonal, v128.load(node, ENTRY));
      const match = i16x8.add_sat_s(diagonal, v128.load(emission, MATCH));
      diagonal = i16x8.max_s(v128.load(node, X), carry);
      const insert = i16x8.add_sat_s(v128.load(node, P), v128.load(emission, INSERT));
      if (local) best = i16x8.max_s(best, i16x8.add_sat_s(match, v128.load(node, EXIT)));
      reached = i16x8.max_s(i16x8.max_s(match, insert), deletion);
      v128.store(node, reached, X);
      v128.store(node, i16x8.max_s(i16x8.add_sat_s(match, v128.load(node, OPEN_INSERT)), insert), P);
      deletion = i16x8.max_s(deletion, i16x8.add_sat_s(match, v128.load(node, OPEN_DELETE)));
      emission += EMISSION_BYTES;
      node += NODE_BYTES;
    } while (node < nodesEnd);
    if (!local) best = i16x8.max_s(best, deletion);
    carry = maximumOfEarlierLanes(deletion, wing);
  }
  return i16x8.extract_lane_s(i16x8.max_s(best, maximumOfEarlierLanes(best, lowest)), 7);
}

export function viterbiBound(table: usize, start: usize, end: usize): i32 {
  return parameter(table, IS_LOCAL) ? sweep(table, start, end, true) : sweep(table, start, end, false);
}

export function viterbiBounds(table: usize, spans: usize, count: usize): void {
  for (let span = spans; span < spans + SPAN_BYTES * count; span += SPAN_BYTES) {
    store<f64>(span, viterbiBound(table, load<u32>(span), load<u32>(span, 4)));
  }
}
