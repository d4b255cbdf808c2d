// Forward and Backward for one local domain, in logarithms. With ⊕ for the logarithm of a sum, ' for the row above and
// * for the row below:
//
//   M(k) = ((M'(k−1) + mm ⊕ I'(k−1) + im) ⊕ (N' + leave + entry ⊕ D'(k−1) + dm)) + match(k, x)
//   I(k) = M'(k) + mi ⊕ I'(k) + ii            D(k) = M(k−1) + md ⊕ D(k−1) + dd
//   E = ⊕ (M(k) ⊕ D(k))                       C = C' + loop ⊕ E                N = N' + loop
//
//   M(k) = (M*(k+1) + mm + match ⊕ I*(k) + mi) ⊕ (C ⊕ D(k+1) + md)             C = C* + loop
//   I(k) = M*(k+1) + im + match ⊕ I*(k) + ii                                   B = ⊕ M*(k) + entry + match
//   D(k) = M*(k+1) + dm + match ⊕ (D(k+1) + dd ⊕ C)                            N = N* + loop ⊕ B + leave
//
// ⊕ is HMMER 3's: single precision, and a table in steps of 0.001. Its errors choose between copies that score alike,
// so the brackets and the order of the terms matter.
//
// The table has a record of eight moves for each node, then for each symbol a row: its insert score, and its match
// score at each node. A state is N and C, then M, I and D for each node. A kept row is N and C, then M and I for each.

const ENTRY = 0, MM = 4, MI = 8, MD = 12, IM = 16, II = 20, DM = 24, DD = 28, MOVE_BYTES: usize = 32;
const N = 0, C = 4, FLANK_BYTES: usize = 8;
const M = 0, I = 4, D = 8, STATE_BYTES: usize = 12, KEPT_BYTES: usize = 8;

const NEVER: f32 = -Infinity;
const STEPS_A_NAT: f32 = 1000, NEGLIGIBLE: f32 = 15.7, STEPS = 16_000;
const CORRECTIONS = memory.data(4 * STEPS, 64);
for (let step = 0; step < STEPS; step++) {
  store<f32>(CORRECTIONS + 4 * step, <f32>Math.log(1 + Math.exp(-<f64>step / STEPS_A_NAT)));
}

@inline function logSum(a: f32, b: f32): f32 {
  const larger = f32x4.extract_lane(f32x4.pmax(f32x4.splat(a), f32x4.splat(b)), 0), apart = abs(a - b);
  return apart < NEGLIGIBLE ? larger + load<f32>(CORRECTIONS + 4 * <usize><i32>(apart * STEPS_A_NAT)) : larger;
}

/** What single precision cannot hold in full is 0. */
@inline function toProbability(score: f32): f32 {
  return score > -87 ? Mathf.exp(score) : 0;
}

@inline function emissionsOf(table: usize, nodes: usize, symbol: usize): usize {
  return table + MOVE_BYTES * nodes + 4 * (nodes + 1) * symbol;
}

/** Advances `state` by `count` symbols. Each row is kept, with N and C as they were before it. */
export function forward(
  table: usize, nodes: usize, loop: f32, leave: f32, state: usize, symbols: usize, count: usize, kept: usize,
): void {
  for (let row: usize = 0; row < count; row++) {
    let emission = emissionsOf(table, nodes, load<u8>(symbols + row)), cell = state + FLANK_BYTES;
    const insertScore = load<f32>(emission), begin = load<f32>(state, N) + leave;
    let fromEmitting = NEVER, fromDelete = NEVER, deleted = NEVER, end = NEVER;
    store<u64>(kept, load<u64>(state));
    kept += FLANK_BYTES;
    for (let moves = table; moves < table + MOVE_BYTES * nodes; moves += MOVE_BYTES) {
      const aboveM = load<f32>(cell, M), aboveI = load<f32>(cell, I);
      const arriving = logSum(fromEmitting, logSum(begin + load<f32>(moves, ENTRY), fromDelete));
      const matched = arriving + load<f32>(emission += 4);
      const inserted = logSum(aboveM + load<f32>(moves, MI), aboveI + load<f32>(moves, II)) + insertScore;
      fromEmitting = logSum(aboveM + load<f32>(moves, MM), aboveI + load<f32>(moves, IM));
      fromDelete = load<f32>(cell, D) + load<f32>(moves, DM);
      store<f32>(cell, matched, M);
      store<f32>(cell, inserted, I);
      store<f32>(cell, deleted, D);
      store<f32>(kept, matched, M);
      store<f32>(kept, inserted, I);
      end = logSum(logSum(matched, deleted), end);
      deleted = logSum(matched + load<f32>(moves, MD), deleted + load<f32>(moves, DD));
      cell += STATE_BYTES;
      kept += KEPT_BYTES;
    }
    store<f32>(state, load<f32>(state, N) + loop, N);
    store<f32>(state, logSum(load<f32>(state, C) + loop, end), C);
  }
}

/** Sets Backward's state at the last row, from which a path can only end. */
export function startBackward(table: usize, nodes: usize, leave: f32, state: usize): void {
  let deleted = NEVER;
  for (let node = nodes; node-- > 0;) {
    const moves = table + MOVE_BYTES * node, cell = state + FLANK_BYTES + STATE_BYTES * node;
    store<f32>(cell, logSum(leave, deleted + load<f32>(moves, MD)), M);
    store<f32>(cell, NEVER, I);
    deleted = logSum(leave, deleted + load<f32>(moves, DD));
  }
  store<f32>(state, NEVER, N);
  store<f32>(state, leave, C);
}

/** Turns a row that Forward kept into posteriors that sum to 1, given Backward's state at that row. */
function decode(kept: usize, state: usize, nodes: usize, loop: f32, total: f32): void {
  const end = kept + FLANK_BYTES + KEPT_BYTES * nodes;
  let sum: f32 = 0;
  for (let at = kept + FLANK_BYTES, cell = state + FLANK_BYTES; at < end; at += KEPT_BYTES, cell += STATE_BYTES) {
    store<f32>(at, toProbability(load<f32>(at, M) + load<f32>(cell, M) - total), M);
    store<f32>(at, toProbability(load<f32>(at, I) + load<f32>(cell, I) - total), I);
    sum = sum + load<f32>(at, M) + load<f32>(at, I);
  }
  store<f32>(kept, toProbability(load<f32>(kept, N) + load<f32>(state, N) + loop - total), N);
  store<f32>(kept, toProbability(load<f32>(kept, C) + load<f32>(state, C) + loop - total), C);
  const factor = f32x4.splat(1 / (sum + (load<f32>(kept, N) + load<f32>(kept, C))));
  for (let at = kept; at < end; at += KEPT_BYTES) {
    v128.store64_lane(at, f32x4.mul(v128.load64_zero(at), factor), 0);
  }
}

/**
 * Takes `state` from the last of `count` rows to the row before the first. Unless `kept` is 0, Forward's rows there
 * become posteriors; `total` is its score.
 */
export function backward(
  table: usize, nodes: usize, loop: f32, leave: f32, state: usize, symbols: usize, count: usize, kept: usize,
  total: f32,
): void {
  for (let row = count; row-- > 0;) {
    if (kept) decode(kept + (FLANK_BYTES + KEPT_BYTES * nodes) * row, state, nodes, loop, total);
    let emission = emissionsOf(table, nodes, load<u8>(symbols + row)), cell = state + FLANK_BYTES, moves = table;
    const insertScore = load<f32>(emission), closing = load<f32>(state, C) + loop;
    let begin = NEVER;
    for (; moves < table + MOVE_BYTES * nodes; moves += MOVE_BYTES, cell += STATE_BYTES) {
      begin = logSum(begin, load<f32>(cell, M) + load<f32>(moves, ENTRY) + load<f32>(emission += 4));
    }
    let belowM = NEVER, matchScore = NEVER, deleted = NEVER;
    for (; moves > table; emission -= 4) {
      moves -= MOVE_BYTES;
      cell -= STATE_BYTES;
      const belowI = load<f32>(cell, I);
      const emitting = logSum(belowM + load<f32>(moves, MM) + matchScore, belowI + load<f32>(moves, MI) + insertScore);
      const matched = logSum(emitting, logSum(closing, deleted + load<f32>(moves, MD)));
      const inserted = logSum(belowM + load<f32>(moves, IM) + matchScore, belowI + load<f32>(moves, II) + insertScore);
      deleted = logSum(belowM + load<f32>(moves, DM) + matchScore, logSum(deleted + load<f32>(moves, DD), closing));
      belowM = load<f32>(cell, M);
      matchScore = load<f32>(emission);
      store<f32>(cell, matched, M);
      store<f32>(cell, inserted, I);
    }
    store<f32>(state, logSum(load<f32>(state, N) + loop, begin + leave), N);
    store<f32>(state, closing, C);
  }
}

export function heapBase(): usize {
  return __heap_base;
}
