// Lays a profile's integer scores out for the filters. stripes.ts describes what comes in.
import { CODES, DD, DM, II, MOVES, stripeEmissions, stripeMoves, symbolOf } from './stripes';

/** Turns `count` scores of 16 bits into costs of 8, counted down from the best of the first `standard`, or from 0. */
export function toCosts(words: usize, count: usize, standard: usize): i32 {
  let bias = 0;
  for (let at: usize = 0; at < standard; at++) bias = max(bias, <i32>load<i16>(words + 2 * at));
  for (let at: usize = 0; at < count; at += 8) {
    const costs = i16x8.sub_sat_s(i16x8.splat(<i16>bias), v128.load(words + 2 * at));
    v128.store64_lane(words + at, i8x16.narrow_i16x8_u(costs, costs), 0);
  }
  return bias;
}

/** Gives a row of nodes for each of `rows` rows that are striped over vectors of 16 bytes. */
export function unstripeBytes(to: usize, from: usize, rows: usize, vectors: usize, nodes: usize): void {
  for (let row: usize = 0; row < rows; row++, from += 16 * vectors) {
    for (let lane = from, end = to + nodes; to < end; lane++) {
      for (let at = lane, last = min(end, to + vectors); to < last; at += 16) store<u8>(to++, load<u8>(at));
    }
  }
}

/** Fills a lane of a strip, as ssv.ts has it, with the gains of `count` nodes. `costs` is at the first of them. */
export function putSsvLane(
  lane: usize, lanes: usize, vectors: usize, costs: usize, bias: i32, count: usize, nodes: usize, alphabet: usize,
): void {
  for (let code: usize = 0; code < CODES; code++) {
    const row = costs + nodes * symbolOf(alphabet, code);
    for (let node: usize = 0, at = lane + lanes * ((code + 1) * vectors - 1); node < count; node++, at -= lanes) {
      store<i8>(at, max(-128, bias - <i32>load<u8>(row + node)));
    }
  }
}

/** As msv.ts has it. */
export function putMsvTable(
  table: usize, lanes: usize, vectors: usize, costs: usize, nodes: usize, alphabet: usize,
): void {
  stripeEmissions<u8>(table, lanes, vectors, costs, nodes, alphabet, 255);
}

@inline function score(transitions: usize, node: usize, name: usize): f64 {
  return load<i16>(transitions + 2 * (MOVES * node + name));
}

/**
 * For each lane, how far above B its carry may be. Under that, deleting on to the lane's last node or beyond, and
 * then matching, is no better than entering the model at that match state.
 */
function putCarryLimits(
  limits: usize, lanes: usize, vectors: usize, entry: usize, transitions: usize, nodes: usize,
): void {
  let harmless = Infinity;
  for (let lane = lanes, node = lanes * vectors; lane-- > 0;) {
    let limit = Infinity;
    for (let vector = vectors; vector-- > 0;) {
      if (--node + 1 < nodes) {
        const entering = load<i16>(entry + 2 * (node + 1)) - score(transitions, node, DM);
        harmless = min(entering, harmless - score(transitions, node, DD));
      }
      if (vector == vectors - 1) limit = harmless;
      else if (node < nodes) limit -= score(transitions, node, DD);
    }
    store<i16>(limits + 2 * lane, <i32>min(limit, <f64>i16.MAX_VALUE));
  }
}

/** An insert that cost nothing could go on for ever. */
export function chargeForInserts(transitions: usize, nodes: usize): void {
  for (let node: usize = 0, at = transitions + 2 * II; node < nodes; node++, at += 2 * MOVES) {
    store<i16>(at, min(<i32>load<i16>(at), -1));
  }
}

/** As viterbi.ts has it. */
export function putViterbiTable(
  table: usize, lanes: usize, vectors: usize, match: usize, entry: usize, transitions: usize, nodes: usize,
  alphabet: usize,
): void {
  const stride = (MOVES + 1) * lanes, moves = table + 2 * lanes;
  putCarryLimits(table, lanes, vectors, entry, transitions, nodes);
  stripeMoves<i16>(moves, stride, lanes, vectors, entry, transitions, nodes, 0, i16.MIN_VALUE);
  stripeEmissions<i16>(moves + 2 * stride * vectors, lanes, vectors, match, nodes, alphabet, i16.MIN_VALUE);
}
