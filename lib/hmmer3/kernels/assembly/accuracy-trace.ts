// Traces the alignment back through the rows of accuracy.ts, taking the first of the recurrence's terms on a tie.
import { C, D, DD, DM, E, ENTRY, GATE_BYTES, I, II, IM, M, MD, MI, MM, N, SCORE_BYTES } from './accuracy';
import { CELL_BYTES, INSERT, RECORD_BYTES, VECTOR } from './sixteen';

/** A tracer can stop at the top of one block of rows and go on in the block above. Its states are letters. */
const STATE = 0, NODE = 4, NEXT_STEP = 8, SEQUENCE_FROM = 12, SEQUENCE_TO = 16, MODEL_FROM = 20, MODEL_TO = 24;
const IN_C = 0, IN_N = 78, IN_M = 77, IN_I = 73, IN_D = 68;
const DOT = 46, STAR = 42, DIGIT_ZERO = 48;

/** A node's place is sixteen times its vector, plus its lane. Stepping from place to place spares divisions. */
@inline function placeOf(node: usize, vectors: usize): usize {
  return 16 * (node % vectors) + node / vectors;
}

@inline function placeBefore(place: usize, vectors: usize): usize {
  return place >= 16 ? place - 16 : place - 1 + 16 * (vectors - 1);
}

/** Among vectors that are `bytes` apart. */
@inline function offsetOf(place: usize, bytes: usize): usize {
  return bytes * (place >> 4) + 4 * (place & 15);
}

/** The best match state of a row. Among equals HMMER 3 takes the last in the order of its four-lane vectors. */
function bestNode(row: usize, vectors: usize, nodes: i32): usize {
  const groups = max(2, (nodes + 3) / 4), ending = v128.load32_splat(row, E);
  let best = 0, bestRank = -1;
  for (let vector: usize = 0, cells = row + VECTOR; vector < vectors; vector++, cells += SCORE_BYTES) {
    const low = i16x8.narrow_i32x4_s(f32x4.eq(v128.load(cells), ending), f32x4.eq(v128.load(cells, 16), ending));
    const high = i16x8.narrow_i32x4_s(f32x4.eq(v128.load(cells, 32), ending), f32x4.eq(v128.load(cells, 48), ending));
    for (let lanes = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)); lanes != 0; lanes &= lanes - 1) {
      const node = ctz(lanes) * <i32>vectors + <i32>vector, rank = 4 * (node % groups) + node / groups;
      if (node >= nodes || rank < bestRank) continue;
      best = node;
      bestRank = rank;
    }
  }
  return best;
}

/**
 * Goes through the `count` rows after row `top`, from the last. Each residue's probability goes to `probabilities`.
 * The steps' letters are written backward from the address in the tracer, and their posterior codes `apart` further on.
 */
export function traceAccuracy(
  tracer: usize, gates: usize, vectors: usize, nodes: i32, top: usize, count: usize, records: usize, matrix: usize,
  rows: usize, probabilities: usize, apart: usize,
): void {
  const rowBytes = VECTOR + SCORE_BYTES * vectors;
  let state = load<i32>(tracer, STATE), node = load<usize>(tracer, NODE), step = load<usize>(tracer, NEXT_STEP);
  let place = placeOf(node, vectors);
  while (count > 0) {
    const row = rows + count * rowBytes, above = row - rowBytes, probability = probabilities + 4 * (top + count - 1);
    if (state == IN_N || (state == IN_C && load<f32>(row, E) < load<f32>(row, C))) {
      store<f32>(probability, load<f32>(records + RECORD_BYTES * --count + (state == IN_N ? 8 : 12)));
      continue;
    }
    if (state == IN_C) {
      node = bestNode(row, vectors, nodes);
      place = placeOf(node, vectors);
      store<usize>(tracer, top + count, SEQUENCE_TO);
      store<usize>(tracer, node + 1, MODEL_TO);
      state = IN_M;
    }
    store<u8>(--step, state);
    if (state == IN_D) {
      node--;
      place = placeBefore(place, vectors);
      const cell = row + VECTOR + offsetOf(place, SCORE_BYTES);
      const gate = gates + offsetOf(place, GATE_BYTES);
      if (load<f32>(cell, M) + load<f32>(gate, MD) >= load<f32>(cell, D) + load<f32>(gate, DD)) state = IN_M;
      store<u8>(step + apart, DOT);
      continue;
    }

    const cells = matrix + CELL_BYTES * vectors * --count + offsetOf(place, CELL_BYTES);
    const posterior = state == IN_M ? load<f32>(cells) : load<f32>(cells, INSERT);
    const tenths = <i32>(10 * (<f64>posterior + 0.05));
    store<f32>(probability, posterior);
    store<u8>(step + apart, tenths >= 10 ? STAR : DIGIT_ZERO + tenths);
    const ownGate = gates + offsetOf(place, GATE_BYTES);
    if (state == IN_I) {
      const cell = above + VECTOR + offsetOf(place, SCORE_BYTES);
      if (load<f32>(cell, M) + load<f32>(ownGate, MI) >= load<f32>(cell, I) + load<f32>(ownGate, II)) state = IN_M;
      continue;
    }
    store<usize>(tracer, top + count + 1, SEQUENCE_FROM);
    store<usize>(tracer, node + 1, MODEL_FROM);
    state = IN_N;
    if (node == 0) continue;
    node--;
    place = placeBefore(place, vectors);
    const cell = above + VECTOR + offsetOf(place, SCORE_BYTES);
    const gate = gates + offsetOf(place, GATE_BYTES);
    const matched = load<f32>(cell, M) + load<f32>(gate, MM), inserted = load<f32>(cell, I) + load<f32>(gate, IM);
    const deleted = load<f32>(cell, D) + load<f32>(gate, DM), opened = load<f32>(above, N) + load<f32>(ownGate, ENTRY);
    if (matched >= inserted && matched >= deleted && matched >= opened) state = IN_M;
    else if (inserted >= deleted && inserted >= opened) state = IN_I;
    else if (deleted >= opened) state = IN_D;
  }
  store<i32>(tracer, state, STATE);
  store<usize>(tracer, node, NODE);
  store<usize>(tracer, step, NEXT_STEP);
}
