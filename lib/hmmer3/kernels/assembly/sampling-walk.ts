// Samples one path backward through the matrix of sampling-matrix.ts (Durbin et al. 1998, section 4.3). Each step takes
// one random number, and chooses among the states that lead to the present one by their share of its Forward value.
import { FROM, SEGMENT_BYTES } from './clusters';
import { ODDS_BYTES } from './composition';
import {
  B, C, CELL_BYTES, CELLS, D, DD, DIVISOR, DM, E, ENTRY, I, II, IM, J, M, MD, MI, MM, N, NODE_BYTES,
} from './sampling-matrix';

/** A walker can stop at the top of one block of rows and go on in the block above. It starts in C, at the last row. */
const STATE = 0, ROW = 4, NODE = 8, RANDOM = 12, LAST_ROW = 16, LAST_NODE = 20, PATH = 24, ODDS: usize = 32;
const IN_C = 0, IN_J = 1, IN_M = 2, IN_I = 3, IN_D = 4, DONE = 5;
const SUM_BYTES: usize = 2 * ODDS_BYTES;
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

/** Where a draw falls between 0 and 1, to single precision. */
@inline function shareOf(draw: u32): f32 {
  return <f32><i32>(draw >> 8) * (<f32>1 / 16777216);
}

/** The place of the option on which the draw falls. */
@inline function choose(draw: u32, first: f32, second: f32, third: f32, fourth: f32): i32 {
  const two = first + second, three = two + third, all = three + fourth;
  const point = shareOf(draw) * all, margin = NEAR * all;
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

/** Adds to the segment's odds those of `count` nodes from `node` on. `oddsSums` is from `accumulateOdds`. */
function addOdds(walker: usize, oddsSums: usize, node: usize, count: usize): void {
  const before = oddsSums + SUM_BYTES * node, after = before + SUM_BYTES * count;
  for (let at: usize = 0; at < SUM_BYTES; at += 16) {
    const odds = f64x2.sub(v128.load(after + at), v128.load(before + at));
    v128.store(walker + at, f64x2.add(v128.load(walker + at, ODDS), odds), ODDS);
  }
}

/** Adds each residue's odds under the segment's mean emissions, less 1, to its ratio. The first is left out. */
function addRatios(walker: usize, firstRow: usize, residues: usize, ratios: usize): void {
  const odds = walker + ODDS, end = load<usize>(walker, LAST_ROW), emitted = f64x2.splat(<f64>(end - firstRow + 1));
  for (let at = odds; at < odds + SUM_BYTES; at += 16) {
    v128.store(at, f64x2.sub(f64x2.div(v128.load(at), emitted), f64x2.splat(1)));
  }
  for (let at = firstRow; at < end; at++) {
    store<f64>(ratios + 8 * at, load<f64>(ratios + 8 * at) + load<f64>(odds + 8 * <usize>load<u8>(residues + at)));
  }
  memory.fill(odds, 0, SUM_BYTES);
}

@inline function nextDraw(walker: usize): u32 {
  const draw = 69069 * load<u32>(walker, RANDOM) + 1;
  store<u32>(walker, draw, RANDOM);
  return draw;
}

/** Counts the steps, up to `most`, for which the walker surely stays in C or J, and takes their draws. */
function stayInFlank(walker: usize, row: usize, rowBytes: usize, flank: usize, loop: f32, most: usize): usize {
  let random = load<u32>(walker, RANDOM), steps: usize = 0;
  for (; steps < most; steps++, row -= rowBytes) {
    const draw = 69069 * random + 1, stayed = load<f32>(row - rowBytes + flank) * loop;
    if ((shareOf(draw) + NEAR) * (stayed + load<f32>(row, E) * 0.5 * load<f32>(row, DIVISOR)) >= stayed) break;
    random = draw;
  }
  store<u32>(walker, random, RANDOM);
  return steps;
}

/** The same for going from match state to match state, within a lane. `cell` is of the node before, in row `above`. */
function stayInMatch(walker: usize, above: usize, rowBytes: usize, cell: usize, moves: usize, most: usize): usize {
  let random = load<u32>(walker, RANDOM), steps: usize = 0;
  for (; steps < most; steps++, above -= rowBytes, cell -= rowBytes + CELL_BYTES, moves -= NODE_BYTES) {
    const draw = 69069 * random + 1, share = shareOf(draw);
    const entered = load<f32>(above, B) * load<f32>(moves, ENTRY);
    const two = entered + load<f32>(cell, M) * load<f32>(moves, MM);
    const all = two + load<f32>(cell, I) * load<f32>(moves, IM) + load<f32>(cell, D) * load<f32>(moves, DM);
    if ((share + NEAR) * all >= two || (share - NEAR) * all <= entered) break;
    random = draw;
  }
  store<u32>(walker, random, RANDOM);
  return steps;
}

/** Where a node's match state is in a row, and where its moves are in the table. */
@inline function cellOf(node: usize, vectors: usize): usize {
  return CELLS + CELL_BYTES * (node % vectors) + 4 * (node / vectors);
}

@inline function movesOf(node: usize, vectors: usize): usize {
  return NODE_BYTES * (node % vectors) + 4 * (node / vectors);
}

/**
 * Walks until the path ends, or reaches row `top`, which is at `rows`. Appends each pass through the model to
 * `segments`, and returns the new end of that list.
 */
export function walk(
  walker: usize, table: usize, vectors: usize, loop: f32, leave: f32, rows: usize, top: usize,
  oddsSums: usize, residues: usize, ratios: usize, segments: usize,
): usize {
  const rowBytes = CELLS + CELL_BYTES * vectors;
  let state = load<i32>(walker, STATE), index = load<usize>(walker, ROW), node = load<usize>(walker, NODE);

  while (state != DONE && index > top) {
    let row = rows + (index - top) * rowBytes;
    if (state <= IN_J) {
      const flank: usize = state == IN_C ? C : J;
      index -= stayInFlank(walker, row, rowBytes, flank, loop, index - top - 1);
      row = rows + (index - top) * rowBytes;
      const ended = load<f32>(row, E) * 0.5 * load<f32>(row, DIVISOR);
      if (chooseOfTwo(nextDraw(walker), load<f32>(row - rowBytes + flank) * loop, ended)) {
        index--;
        continue;
      }
      const place = chooseEnding(nextDraw(walker), row, vectors);
      node = ((place & 15) >> 2) * vectors + place / CELL_BYTES;
      state = place % CELL_BYTES < D ? IN_M : IN_D;
      store<usize>(walker, 0, LAST_ROW);
    } else if (state == IN_I) {
      const cell = row - rowBytes + cellOf(node, vectors), moves = table + movesOf(node, vectors);
      const opened = load<f32>(cell, M) * load<f32>(moves, MI);
      if (chooseOfTwo(nextDraw(walker), opened, load<f32>(cell, I) * load<f32>(moves, II))) state = IN_M;
      addOdds(walker, oddsSums, node, 1);
      index--;
    } else if (state == IN_D) {
      const cell = row + cellOf(--node, vectors), moves = table + movesOf(node, vectors);
      const opened = load<f32>(cell, M) * load<f32>(moves, MD);
      if (chooseOfTwo(nextDraw(walker), opened, load<f32>(cell, D) * load<f32>(moves, DD))) state = IN_M;
    } else {
      if (load<usize>(walker, LAST_ROW) == 0) {
        store<usize>(walker, index, LAST_ROW);
        store<usize>(walker, node + 1, LAST_NODE);
      }
      const next = row - rowBytes + cellOf(node, vectors) - CELL_BYTES, most = min(node % vectors, index - top - 1);
      const steps = stayInMatch(walker, row - rowBytes, rowBytes, next, table + movesOf(node, vectors), most);
      node -= steps;
      addOdds(walker, oddsSums, node, steps + 1);
      index -= steps + 1;
      // The first node has none before it, and all its moves but the entry are 0.
      const above = rows + (index - top) * rowBytes, moves = table + movesOf(node, vectors);
      const cell = above + cellOf(node > 0 ? node - 1 : 0, vectors);
      const option = choose(
        nextDraw(walker), load<f32>(above, B) * load<f32>(moves, ENTRY), load<f32>(cell, M) * load<f32>(moves, MM),
        load<f32>(cell, I) * load<f32>(moves, IM), load<f32>(cell, D) * load<f32>(moves, DM),
      );
      if (option > 0) {
        state = IN_M + option - 1;
        node--;
        continue;
      }
      const lastRow = load<i32>(walker, LAST_ROW), lastNode = load<i32>(walker, LAST_NODE);
      store<i32>(segments, load<i32>(walker, PATH));
      v128.store(segments + FROM, i32x4(<i32>index + 1, lastRow, <i32>node + 1, lastNode));
      segments += SEGMENT_BYTES;
      addRatios(walker, index + 1, residues, ratios);
      state = chooseOfTwo(nextDraw(walker), load<f32>(above, N) * leave, load<f32>(above, J) * leave) ? DONE : IN_J;
    }
  }
  store<i32>(walker, state, STATE);
  store<usize>(walker, index, ROW);
  store<usize>(walker, node, NODE);
  return segments;
}
