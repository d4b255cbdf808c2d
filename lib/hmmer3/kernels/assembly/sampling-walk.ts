// Samples one path backward through the matrix of sampling-matrix.ts (Durbin et al. 1998, section 4.3). Each step takes
// one random number, and chooses among the states that lead to the present one by their share of its Forward value.
import {
  B, C, CELL_BYTES, CELLS, D, DD, DIVISOR, DM, E, ENTRY, I, II, IM, J, M, MD, MI, MM, N, NODE_BYTES,
} from './sampling-matrix';

/** A walker can stop at the top of one block of rows and go on in the block above. It starts in C, at the last row. */
const STATE = 0, ROW = 4, NODE = 8, RANDOM = 12, LAST_ROW = 16, LAST_NODE = 20, EMITTED = 24, ODDS_SUMS: usize = 32;
const IN_C = 0, IN_J = 1, IN_M = 2, IN_I = 3, IN_D = 4, DONE = 5;
const SLOT_BYTES: usize = 128;
/** A draw this near to a boundary, as a share of the whole, is judged with HMMER 3's roundings. */
const NEAR: f32 = 1e-5;

function chooseExactly(draw: u32, first: f32, second: f32, third: f32, fourth: f32): i32 {
  // Kahan's compensated sum.
  let sum = first + second;
  let term = third - (sum - first - second);
  const partial = sum + term;
  term = fourth - (partial - sum - term);
  sum = partial + term;
  const one = <f64>(first / sum), two = one + second / sum, three = two + third / sum, all = three + fourth / sum;
  const share = <f64>draw / 4294967296.0;
  return share < one / all ? 0 : share < two / all ? 1 : share < three / all ? 2 : 3;
}

/** The place of the option on which the draw falls. */
@inline function choose(draw: u32, first: f32, second: f32, third: f32, fourth: f32): i32 {
  const two = first + second, three = two + third, all = three + fourth;
  const point = <f32><i32>(draw >> 8) * (<f32>1 / 16777216) * all, margin = NEAR * all;
  if (point < two - margin) {
    if (point > first + margin) return 1;
    if (point < first - margin) return 0;
  } else if (point > two + margin) {
    if (point < three - margin) return 2;
    if (point > three + margin) return 3;
  }
  return chooseExactly(draw, first, second, third, fourth);
}

@inline function chooseOfTwo(draw: u32, first: f32, second: f32): bool {
  return choose(draw, first, second, 0, 0) == 0;
}

/** The place in the row of the match or delete cell from which the end state was reached. */
function chooseEnding(draw: u32, row: usize, vectors: usize): usize {
  const share = <f64>draw / 4294967296.0, factor = <f32>1 / load<f32>(row, E);
  const cells = row + CELLS, end = cells + CELL_BYTES * vectors;
  let sum = 0.0;
  // Rounding may leave the draw unreached, and then the sum goes round again.
  let cell = cells;
  while (true) {
    for (let at: usize = 0; at < I; at += 4) {
      sum += load<f32>(cell + at) * factor;
      if (share < sum) return cell + at - cells;
    }
    cell = cell + CELL_BYTES < end ? cell + CELL_BYTES : cells;
  }
}

/** Adds each residue's odds under the segment's mean emissions, less 1, to its ratio. The first is left out. */
function addRatios(walker: usize, firstRow: usize, residues: usize, ratios: usize): void {
  const sums = walker + ODDS_SUMS, emitted = f32x4.splat(<f32>load<i32>(walker, EMITTED));
  for (let at = sums; at < sums + SLOT_BYTES; at += 16) {
    v128.store(at, f32x4.sub(f32x4.div(v128.load(at), emitted), f32x4.splat(1)));
  }
  for (let at = firstRow, end = load<usize>(walker, LAST_ROW); at < end; at++) {
    store<f64>(ratios + 8 * at, load<f64>(ratios + 8 * at) + load<f32>(sums + 4 * <usize>load<u8>(residues + at)));
  }
  memory.fill(sums, 0, SLOT_BYTES);
  store<i32>(walker, 0, EMITTED);
}

@inline function addOdds(walker: usize, odds: usize): void {
  for (let at: usize = 0; at < SLOT_BYTES; at += 16) {
    v128.store(walker + at, f32x4.add(v128.load(walker + at, ODDS_SUMS), v128.load(odds + at)), ODDS_SUMS);
  }
  store<i32>(walker, load<i32>(walker, EMITTED) + 1, EMITTED);
}

/**
 * Walks until the path ends, or reaches row `top`, which is at `rows`. `meanOdds` has each node's odds by slot. Appends
 * to `segments` the first and last row and node of each pass through the model, and returns the new end of that list.
 */
export function walk(
  walker: usize, table: usize, vectors: usize, loop: f32, leave: f32, rows: usize, top: usize,
  meanOdds: usize, residues: usize, ratios: usize, segments: usize,
): usize {
  const rowBytes = CELLS + CELL_BYTES * vectors;
  let state = load<i32>(walker, STATE), index = load<usize>(walker, ROW), random = load<u32>(walker, RANDOM);
  let node = load<usize>(walker, NODE);
  let vector = node % vectors, lane: usize = 4 * (node / vectors);

  while (state != DONE && index > top) {
    const row = rows + (index - top) * rowBytes, above = row - rowBytes;
    random = 69069 * random + 1;
    if (state <= IN_J) {
      const stayed = (state == IN_C ? load<f32>(above, C) : load<f32>(above, J)) * loop;
      if (chooseOfTwo(random, stayed, load<f32>(row, E) * 0.5 * load<f32>(row, DIVISOR))) {
        index--;
        continue;
      }
      const place = chooseEnding(random = 69069 * random + 1, row, vectors);
      vector = place / CELL_BYTES;
      lane = place & 15;
      node = (lane >> 2) * vectors + vector;
      state = place % CELL_BYTES < D ? IN_M : IN_D;
      store<usize>(walker, 0, LAST_ROW);
      continue;
    }

    const moves = table + NODE_BYTES * vector + lane;
    if (state != IN_D) addOdds(walker, meanOdds + SLOT_BYTES * node);
    if (state == IN_I) {
      const cell = above + CELLS + CELL_BYTES * vector + lane;
      const opened = load<f32>(cell, M) * load<f32>(moves, MI);
      if (chooseOfTwo(random, opened, load<f32>(cell, I) * load<f32>(moves, II))) state = IN_M;
      index--;
      continue;
    }

    // The other two come from the node before. Node 1 has none, and all its moves but the entry are 0.
    const here = node;
    if (node > 0) {
      if (vector == 0) lane -= 4;
      vector = (vector == 0 ? vectors : vector) - 1;
      node--;
    }
    const place = CELLS + CELL_BYTES * vector + lane;
    if (state == IN_D) {
      const earlierMoves = table + NODE_BYTES * vector + lane;
      const opened = load<f32>(row + place, M) * load<f32>(earlierMoves, MD);
      if (chooseOfTwo(random, opened, load<f32>(row + place, D) * load<f32>(earlierMoves, DD))) state = IN_M;
      continue;
    }

    if (load<usize>(walker, LAST_ROW) == 0) {
      store<usize>(walker, index, LAST_ROW);
      store<usize>(walker, here + 1, LAST_NODE);
    }
    const cell = above + place;
    const option = choose(
      random, load<f32>(above, B) * load<f32>(moves, ENTRY), load<f32>(cell, M) * load<f32>(moves, MM),
      load<f32>(cell, I) * load<f32>(moves, IM), load<f32>(cell, D) * load<f32>(moves, DM),
    );
    if (option == 0) {
      const lastRow = load<i32>(walker, LAST_ROW), lastNode = load<i32>(walker, LAST_NODE);
      v128.store(segments, i32x4(<i32>index, lastRow, <i32>here + 1, lastNode));
      segments += 16;
      addRatios(walker, index, residues, ratios);
      random = 69069 * random + 1;
      state = chooseOfTwo(random, load<f32>(above, N) * leave, load<f32>(above, J) * leave) ? DONE : IN_J;
    } else {
      state = IN_M + option - 1;
    }
    index--;
  }
  store<i32>(walker, state, STATE);
  store<usize>(walker, index, ROW);
  store<usize>(walker, node, NODE);
  store<u32>(walker, random, RANDOM);
  return segments;
}
