// The passes over one row's packed steps (../packed-paths.ts) by which paths become a protein model's counts.
// `node` is the number of nodes before the row's first. `members` has a word for each symbol, with a bit for each
// standard residue that it may be. Tallies, shares and counts have a row for each node.

const MATCH = 0, INSERT = 1, DELETE = 2, STATE_SHIFT = 5, SYMBOL_MASK = 31;
/** A step below this is a standard residue in a match state. */
const SIZE = 20;
const MOVES = 7, MM = 0;
/** By the state before and the state after. No path goes between an insert and a delete state. */
const MOVE = memory.data<u8>([0, 1, 2, 3, 4, 4, 5, 6, 6]);

@inline function membersOf(members: usize, step: i32): u32 {
  return load<u32>(members + 4 * (step & SYMBOL_MASK));
}

/** Adds a row's residues to the tallies of their nodes, and widens the inserts to fit it. Returns its residue count. */
export function survey(at: usize, end: usize, node: i32, members: usize, tallies: usize, widths: usize): i32 {
  let residues = 0;
  for (let inserted = 0; at < end; at++) {
    const step: i32 = load<u8>(at);
    if (step < SIZE) {
      const tally = tallies + 4 * (SIZE * node++ + step);
      store<u32>(tally, load<u32>(tally) + 1);
      residues++;
      inserted = 0;
      continue;
    }
    const state = step >> STATE_SHIFT;
    residues += i32(state != DELETE && membersOf(members, step) != 0);
    inserted = state == INSERT ? inserted + 1 : 0;
    store<i32>(widths + 4 * node, max(load<i32>(widths + 4 * node), inserted));
    node += i32(state != INSERT);
  }
  return residues;
}

/** As in `positionWeights`, a node's unit goes evenly to its kinds of residue, and a kind's part to its rows. */
export function putShares(shares: usize, tallies: usize, nodes: i32): void {
  for (let node = 0; node < nodes; node++, tallies += 4 * SIZE, shares += 8 * SIZE) {
    let kinds = 0.0;
    for (let symbol = 0; symbol < SIZE; symbol++) if (load<u32>(tallies + 4 * symbol) > 0) kinds++;
    for (let symbol = 0; symbol < SIZE; symbol++) {
      store<f64>(shares + 8 * symbol, 1.0 / (kinds * <f64>load<u32>(tallies + 4 * symbol)));
    }
  }
}

export function meanShare(at: usize, end: usize, node: i32, shares: usize): f64 {
  let total = 0.0, count = 0;
  for (; at < end; at++) {
    const step: i32 = load<u8>(at);
    if (step < SIZE) {
      total += load<f64>(shares + 8 * (SIZE * node + step));
      count++;
    }
    node += i32(step >> STATE_SHIFT != INSERT);
  }
  return count > 0 ? total / count : 0;
}

@inline function add(counts: usize, place: i32, weight: f32): void {
  store<f32>(counts + 4 * place, load<f32>(counts + 4 * place) + weight);
}

@inline function addMove(transitions: usize, node: i32, from: i32, to: i32, weight: f32): void {
  add(transitions, MOVES * node + <i32>load<u8>(MOVE + 3 * from + to), weight);
}

@inline function addSymbol(emissions: usize, row: i32, members: u32, weight: f32): void {
  const part = weight / <f32>popcnt(members);
  for (; members != 0; members &= members - 1) add(emissions, SIZE * row + <i32>ctz(members), part);
}

/** Counts as `countPath` does. A whole row deletes the nodes that it does not reach, and a fragment ignores them. */
export function countRow(
  start: usize, end: usize, before: i32, members: usize, match: usize, insert: usize, transitions: usize, nodes: i32,
  isWhole: bool, weight: f32,
): void {
  let previous = MATCH, node = isWhole ? 0 : before;
  for (; node < before; node++, previous = DELETE) addMove(transitions, node, previous, DELETE, weight);
  for (let at = start; at < end; at++) {
    const step: i32 = load<u8>(at), state = step >> STATE_SHIFT;
    if (at > start || isWhole || node == 0) addMove(transitions, node, previous, state, weight);
    if (state != INSERT) node++;
    if (at == end - 1 && !isWhole && node < nodes) return;
    if (state == MATCH) addSymbol(match, node - 1, membersOf(members, step), weight);
    else if (state == INSERT) addSymbol(insert, node, membersOf(members, step), weight);
    previous = state;
    if (state != MATCH) continue;
    // Nearly all steps are in such runs.
    for (; at + 2 < end && i32(load<u8>(at, 1)) < SIZE; node++) {
      add(transitions, MOVES * node + MM, weight);
      add(match, SIZE * node + <i32>load<u8>(++at), weight);
    }
  }
  if (start == end) return;
  for (; node < nodes; node++, previous = DELETE) addMove(transitions, node, previous, DELETE, weight);
  addMove(transitions, node, previous, MATCH, weight);
}

export function heapBase(): usize {
  return __heap_base;
}
