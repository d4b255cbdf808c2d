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
// ../bound-table.ts makes the tables and shows why the result is a bound.

/** Per vector of nodes: the row's X and P, then the model's constants. */
const X = 0, P = 16, OPEN_INSERT = 32, OPEN_DELETE = 48, ENTRY = 64, EXIT = 80;
const NODE_BYTES: usize = 96;
/** Per symbol and vector of nodes. */
const MATCH = 0, INSERT = 16;
const EMISSION_BYTES: usize = 32;

let codes: usize, nodes: usize, emissions: usize, vectors: usize;
let firstEntry: i16, wingEntry: i16, isLocal: bool;

export function heapBase(): usize {
  return __heap_base;
}

/** The table at `table` is 256 bytes that map residues to symbols, the node vectors, then the emissions. */
export function selectTable(table: usize, vectorCount: usize, first: i16, wing: i16, local: bool): void {
  codes = table;
  nodes = table + 256;
  vectors = vectorCount;
  emissions = nodes + vectors * NODE_BYTES;
  firstEntry = first;
  wingEntry = wing;
  isLocal = local;
}

@inline function shiftOneLane(values: v128, fill: v128): v128 {
  return v128.shuffle<i16>(fill, values, 7, 8, 9, 10, 11, 12, 13, 14);
}

/** Each lane becomes the greatest of the lanes before it and `fill`. */
@inline function maximumOfEarlierLanes(values: v128, fill: v128): v128 {
  let result = i16x8.max_s(shiftOneLane(values, fill), v128.shuffle<i16>(fill, values, 6, 7, 8, 9, 10, 11, 12, 13));
  result = i16x8.max_s(result, v128.shuffle<i16>(fill, result, 6, 7, 8, 9, 10, 11, 12, 13));
  return i16x8.max_s(result, v128.shuffle<i16>(fill, result, 4, 5, 6, 7, 8, 9, 10, 11));
}

@inline function sweep(residue: usize, end: usize, local: bool): i32 {
  const lowest = i16x8.splat(i16.MIN_VALUE);
  const wing = i16x8.splat(wingEntry);
  const first = i16x8.splat(firstEntry);
  const nodesStart = nodes, nodesEnd = emissions, symbols = codes;
  const symbolBytes = vectors * EMISSION_BYTES;
  for (let node = nodesStart; node < nodesEnd; node += NODE_BYTES) {
    v128.store(node, lowest, X);
    v128.store(node, lowest, P);
  }

  let carry = wing;
  let reached = lowest;
  let best = lowest;
  for (; residue < end; residue++) {
    let emission = nodesEnd + <usize>load<u8>(symbols + load<u8>(residue)) * symbolBytes;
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

/** Exported so that it stays a function of its own, which the engine optimises while a batch is under way. */
export function boundSequence(start: usize, end: usize): i32 {
  return isLocal ? sweep(start, end, true) : sweep(start, end, false);
}

/** `spans` holds `count` pairs of start and end addresses; each start is replaced by that sequence's result. */
export function boundSequences(spans: usize, count: usize): void {
  for (let span = spans; span < spans + 8 * count; span += 8) {
    store<i32>(span, boundSequence(load<u32>(span), load<u32>(span, 4)));
  }
}
