// Lays a profile's odds out for the floating kernels. stripes.ts describes what comes in.
import { ODDS_BYTES } from './composition';
import { EARLIER_REACH, EXIT, MOVES as FIRST_NODE, NODE_BYTES, REACH, STEPS_DOWN, STEPS_UP, VECTOR } from './sixteen';
import { CODES, DD, DM, II, IM, MD, membersOf, MI, MM, MOVES, stripe, stripeEmissions, stripeMoves } from './stripes';

const LANES: usize = 16, DOUBLINGS: usize = 4;
/** 2^−110. A weight under this would only make numbers too small for single precision, which are slow. */
const LEAST_WEIGHT = 7.703719777548943e-34;
/** For each lane, the chance of deleting all of it. */
const ACROSS = memory.data(128, 8);

@inline function flushed(weight: f64): f32 {
  return weight < LEAST_WEIGHT ? 0 : <f32>weight;
}

@inline function move(transitions: usize, node: usize, name: usize): f64 {
  return load<f32>(transitions + 4 * (MOVES * node + name));
}

/** The chance of deleting from each lane's first node to each other, and going on to a match state. */
function putReaches(moves: usize, vectors: usize, transitions: usize, nodes: usize): void {
  for (let lane: usize = 0, node: usize = 0; lane < LANES; lane++) {
    let across: f64 = node < nodes ? 1 : 0, earlier: f32 = 0;
    for (let at = moves + 4 * lane, end = at + NODE_BYTES * vectors; at < end; at += NODE_BYTES, node++) {
      store<f32>(at, node < nodes ? earlier : 0, EARLIER_REACH);
      earlier = node < nodes ? flushed(across * move(transitions, node, DM)) : 0;
      store<f32>(at, earlier, REACH);
      if (node < nodes) across *= move(transitions, node, DD);
    }
    store<f64>(ACROSS + 8 * lane, across);
  }
}

/** For each match state: itself and the delete states after it, weighted by the chance of reaching them. */
function putExits(moves: usize, vectors: usize, transitions: usize, nodes: usize): void {
  let deletes = 0.0;
  for (let lane = LANES, node = LANES * vectors; lane-- > 0;) {
    for (let vector = vectors; vector-- > 0;) {
      const at = moves + NODE_BYTES * vector + 4 * lane;
      store<f32>(at, --node < nodes ? <f32>(1 + move(transitions, node, MD) * deletes) : 0, EXIT);
      if (node < nodes) deletes = 1 + move(transitions, node, DD) * deletes;
    }
  }
}

function crossing(from: i32, count: i32): f32 {
  if (from < 0 || from + count > <i32>LANES) return 0;
  let chance = 1.0;
  for (let lane = from; lane < from + count; lane++) chance *= load<f64>(ACROSS + 8 * lane);
  return flushed(chance);
}

/** As sixteen.ts has it. */
export function putForwardTable(
  table: usize, vectors: usize, match: usize, entry: usize, transitions: usize, nodes: usize, alphabet: usize,
): void {
  const moves = table + FIRST_NODE;
  stripeMoves<f32>(moves, NODE_BYTES / 4, LANES, vectors, entry, transitions, nodes, 1, 0);
  putReaches(moves, vectors, transitions, nodes);
  putExits(moves, vectors, transitions, nodes);
  for (let step: usize = 0; step < DOUBLINGS; step++) {
    for (let lane = 0, at = table + VECTOR * step, count = 1 << <i32>step; lane < <i32>LANES; lane++, at += 4) {
      store<f32>(at, crossing(lane - count, count), STEPS_UP);
      store<f32>(at, crossing(lane + 1, count), STEPS_DOWN);
    }
  }
  stripeEmissions<f32>(moves + NODE_BYTES * vectors, LANES, vectors, match, nodes, alphabet, 0);
}

function hasZero(odds: usize, count: usize): bool {
  for (let at: usize = 0; at < count; at++) if (!(load<f32>(odds + 4 * at) > 0)) return true;
  return false;
}

/** As accuracy.ts has them. Returns whether an entry is closed, or a move before the last node. */
export function putGates(gates: usize, vectors: usize, entry: usize, transitions: usize, nodes: usize): bool {
  stripeMoves<f32>(gates, (1 + MOVES) * LANES, LANES, vectors, entry, transitions, nodes, 0, 0);
  for (let at = gates, end = gates + (1 + MOVES) * VECTOR * vectors; at < end; at += 16) {
    v128.store(at, v128.andnot(f32x4.splat(-Infinity), f32x4.gt(v128.load(at), f32x4.splat(0))));
  }
  return hasZero(entry, nodes) || hasZero(transitions, MOVES * (nodes - 1));
}

@inline function meanOf(first: usize, nodes: usize, members: u32): f32 {
  let sum = 0.0;
  for (let rest = members; rest; rest &= rest - 1) sum += load<f32>(first + 4 * nodes * <usize>ctz(rest));
  return <f32>(sum / <f64>popcnt(members));
}

/** As composition.ts has them. A degenerate symbol has the plain mean of its members' odds, and a blank has 1. */
export function putMeanOdds(table: usize, match: usize, nodes: usize, alphabet: usize): void {
  for (let code: usize = 0; code < CODES; code++) {
    const members = membersOf(alphabet, code), count = popcnt(members);
    const only = match + 4 * nodes * <usize>ctz(members);
    for (let node: usize = 0, at = table + 4 * code; node < nodes; node++, at += ODDS_BYTES) {
      if (count > 1) store<f32>(at, meanOf(match + 4 * node, nodes, members));
      else store<f32>(at, count == 1 ? load<f32>(only + 4 * node) : 1);
    }
  }
}

/** As sampling-matrix.ts has it. The row before the first of `transitions` is zeros. */
export function putSamplingTable(
  table: usize, vectors: usize, match: usize, entry: usize, transitions: usize, nodes: usize, alphabet: usize,
): void {
  const stride: usize = 4 * (1 + MOVES);
  stripe<f32>(table, stride, 4, vectors, entry, 1, nodes, 0);
  for (let place: usize = 0; place < MOVES; place++) {
    const from = transitions + 4 * <usize>load<u8>(SAMPLING_ORDER + place) - (place < 3 ? 4 * MOVES : 0);
    stripe<f32>(table + 16 * (1 + place), stride, 4, vectors, from, MOVES, nodes, 0);
  }
  stripeEmissions<f32>(table + 4 * stride * vectors, 4, vectors, match, nodes, alphabet, 0);
}

const SAMPLING_ORDER = memory.data<u8>([<u8>MM, <u8>IM, <u8>DM, <u8>MD, <u8>MI, <u8>II, <u8>DD]);
