// Follows the Viterbi path backwards through stored rows, with vectors of any width.
//
// Rows hold only X and P (see ../folding.ts); M and I follow from the row before. Ties are broken as HMMER 2 does:
// C and J prefer their loop; E the highest node; M prefers B, then M, I and D; I and D prefer M; B prefers N.
import { B, CARRY, E, LAST_C, LAST_J, N, NB, TABLE_HEAD_BYTES } from './viterbi-layout';

/** Vectors: of a row's pair, of a pair of emissions, and of a node's constants. */
const X = 0, P = 1, MATCH = 0, INSERT = 1, OPEN_INSERT = 0, OPEN_DELETE = 1, ENTRY = 2, EXIT = 3;

/** INTO is the choice among M, I and D that feeds the next match state; INSERTING, that between M and I. */
const IN_C = 0, IN_B = 1, IN_E = 2, INTO = 3, INSERTING = 4;
/** These are their letters. */
const IN_M = 77, IN_I = 73, IN_D = 68;

let table: usize, nodes: usize, vectors: usize, vectorBytes: usize, wide: bool;

let state: i32, node: usize;
/** Where that node's lane is, in bytes, among pairs of vectors and among the constants. */
let inPairs: usize, inConstants: usize;
/** The node before it: its vector of nodes, and its lane's offset in that. */
let previousVector: usize, previousLane: usize;
/** The score that INTO, INSERTING and D have to account for. */
let value: f64;
/** The residue that the walk has reached; 0 when it is over. */
export let position: f64;
/** Once `walk` has stopped at a domain's start, the domain's ends. Until then `modelFrom` is 0. */
export let sequenceFrom: f64, sequenceTo: f64, modelFrom: usize, modelTo: usize;

export function startWalk(
  tableAt: usize, nodeCount: usize, vectorCount: usize, bytesOfVector: usize, isWide: bool, length: f64,
): void {
  table = tableAt;
  nodes = nodeCount;
  vectors = vectorCount;
  vectorBytes = bytesOfVector;
  wide = isWide;
  state = IN_C;
  position = length;
}

/** Goes to the node before. */
@inline function stepBack(): void {
  node--;
  inPairs = previousLane + previousVector * 2 * vectorBytes;
  inConstants = previousLane + previousVector * 4 * vectorBytes;
  if (previousVector-- > 0) return;
  previousVector = vectors - 1;
  previousLane -= wide ? 8 : 4;
}

function goToLastNode(): void {
  node = nodes;
  previousVector = (nodes - 1) % vectors;
  previousLane = (nodes - 1) / vectors * (wide ? 8 : 4);
  stepBack();
}

/** No score is NaN, and `max` is slow to allow for it. */
@inline function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

@inline function lane(start: usize, vector: usize): f64 {
  return wide ? load<f64>(start + vector * vectorBytes) : <f64>load<i32>(start + vector * vectorBytes);
}

@inline function constant(which: usize): f64 {
  return lane(table + TABLE_HEAD_BYTES + inConstants, which);
}

@inline function emission(which: usize, symbol: usize): f64 {
  return lane(table + TABLE_HEAD_BYTES + inPairs, (4 + 2 * symbol) * vectors + which);
}

@inline function inserting(row: usize): f64 {
  return lane(row + CARRY + inPairs, 1 + P);
}

/** The best way into the node's match state from the node before it, in the row above. */
@inline function arrival(above: usize): f64 {
  if (node == 0) return -Infinity;
  const carry = above + CARRY + previousLane;
  return greater(lane(carry, 1 + 2 * previousVector + X), lane(carry, 0));
}

@inline function match(above: usize, symbol: usize): f64 {
  return greater(arrival(above), load<f64>(above, B) + constant(ENTRY)) + emission(MATCH, symbol);
}

/** Takes one step back from a state of the core, whose row lies below `above`. */
@inline function stepInCore(above: usize, symbol: usize): void {
  if (state == IN_M) {
    value = arrival(above);
    if (value > load<f64>(above, B) + constant(ENTRY)) {
      state = INTO;
      stepBack();
    } else {
      state = IN_B;
      sequenceFrom = position;
      modelFrom = node + 1;
    }
    position--;
  } else if (state == INTO) {
    if (match(above, symbol) == value) state = IN_M;
    else state = inserting(above) + emission(INSERT, symbol) == value ? IN_I : IN_D;
  } else if (state == IN_I) {
    value = inserting(above);
    state = INSERTING;
    position--;
  } else if (state == INSERTING) {
    state = match(above, symbol) + constant(OPEN_INSERT) == value ? IN_M : IN_I;
  } else {
    if (node == 0) unreachable();
    stepBack();
    if (match(above, symbol) + constant(OPEN_DELETE) == value) state = IN_M;
  }
}

/**
 * Walks back to the start of a domain, or else to position `from` or beyond. The rows from that position on start at
 * `rows`, and the residues after it at `residues`. Writes the states that it passes below `letters`; returns the first.
 */
export function walk(from: f64, rows: usize, rowBytes: usize, residues: usize, letters: usize): usize {
  modelFrom = 0;
  while (position > from && modelFrom == 0) {
    const offset = <usize>(position - from) - 1;
    const above = rows + offset * rowBytes, row = above + rowBytes;
    const symbol = <usize>load<u8>(table + load<u8>(residues + offset));
    if (state == IN_C) {
      state = IN_E;
      position = load<f64>(row, LAST_C);
    } else if (state == IN_B) {
      state = IN_E;
      position = load<f64>(row, N) + load<f64>(table, NB) == load<f64>(row, B) ? 0 : load<f64>(row, LAST_J);
    } else if (state == IN_E) {
      goToLastNode();
      while (node > 0 && match(above, symbol) + constant(EXIT) != load<f64>(row, E)) stepBack();
      state = IN_M;
      sequenceTo = position;
      modelTo = node + 1;
    } else {
      if (state > INSERTING) store<u8>(--letters, state);
      stepInCore(above, symbol);
    }
  }
  return letters;
}
