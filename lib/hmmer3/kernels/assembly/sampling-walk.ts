// Samples one path backward through the matrix of sampling-matrix.ts (Durbin et al. 1998, section 4.3). Each step takes
// one random number, and chooses among the states that lead to the present one by their share of its Forward value.
//
// The paths mostly tread the same cells, and mostly stay in a flank or go on from match to match. So each block has a
// memo: for a cell that a path has reached, the range of draws for which it surely stays. The cells of a flank or of a
// diagonal lie together there, and four steps are tried at once. Any other draw gets the full reckoning.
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
const MULTIPLIER: u32 = 69069;
/** What the state is multiplied by, and what is then added, to give the fourth next draw, the third, and so on. */
const LEAPS = memory.data<u32>([1790562961, 2801775573, 475559465, 69069, 3277404108, 475628535, 69070, 1]);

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
function chooseEndingExactly(share: f64, cells: usize, end: usize, factor: f32): usize {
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

/** The same, from sums in a quicker order. They differ by a few roundings to single precision, far less than NEAR. */
function chooseEnding(draw: u32, row: usize, vectors: usize): usize {
  const share = <f64>draw / 4294967296.0, factor = <f32>1 / load<f32>(row, E);
  const cells = row + CELLS, end = cells + CELL_BYTES * vectors;
  let rest = share - NEAR;
  for (let cell = cells; cell < end; cell += CELL_BYTES) {
    const four = f32x4.add(v128.load(cell, M), v128.load(cell, D));
    const two = f32x4.add(four, v128.shuffle<f32>(four, four, 2, 3, 2, 3));
    const all = <f64>((f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1)) * factor);
    if (all <= rest) {
      rest -= all;
      continue;
    }
    let at = cell;
    while ((rest -= load<f32>(at) * factor) >= 0 && at < cell + I - 4) at += 4;
    if (rest < -2 * NEAR) return at - cells;
    break;
  }
  return chooseEndingExactly(share, cells, end, factor);
}

/** Adds so many `times` the odds of `count` nodes from `node` on. `oddsSums` is from `accumulateOdds`. */
function addOdds(walker: usize, oddsSums: usize, node: usize, count: usize, times: usize): void {
  const weight = f64x2.splat(<f64>times);
  const before = oddsSums + SUM_BYTES * node, after = before + SUM_BYTES * count;
  for (let at: usize = 0; at < SUM_BYTES; at += 16) {
    const odds = f64x2.mul(f64x2.sub(v128.load(after + at), v128.load(before + at)), weight);
    v128.store(walker + at, f64x2.add(v128.load(walker + at, ODDS), odds), ODDS);
  }
}

@inline function oddsOfTwo(odds: usize, residue: usize): v128 {
  const first = v128.load64_zero(odds + 8 * <usize>load<u8>(residue));
  return v128.load64_lane(odds + 8 * <usize>load<u8>(residue, 1), first, 1);
}

/** Adds each residue's odds under the segment's mean emissions, less 1, to its ratio. The first is left out. */
function addRatios(walker: usize, firstRow: usize, residues: usize, ratios: usize): void {
  const odds = walker + ODDS, end = load<usize>(walker, LAST_ROW), emitted = f64x2.splat(<f64>(end - firstRow + 1));
  for (let at = odds; at < odds + SUM_BYTES; at += 16) {
    v128.store(at, f64x2.sub(f64x2.div(v128.load(at), emitted), f64x2.splat(1)));
  }
  let residue = residues + firstRow, ratio = ratios + 8 * firstRow;
  for (const last = residues + end; residue + 4 <= last; residue += 4, ratio += 32) {
    v128.store(ratio, f64x2.add(v128.load(ratio), oddsOfTwo(odds, residue)));
    v128.store(ratio, f64x2.add(v128.load(ratio, 16), oddsOfTwo(odds, residue + 2)), 16);
  }
  for (; residue < residues + end; residue++, ratio += 8) {
    store<f64>(ratio, load<f64>(ratio) + load<f64>(odds + 8 * <usize>load<u8>(residue)));
  }
  for (let at = odds; at < odds + SUM_BYTES; at += 16) v128.store(at, f64x2.splat(0));
}

@inline function nextDraw(walker: usize): u32 {
  const draw = MULTIPLIER * load<u32>(walker, RANDOM) + 1;
  store<u32>(walker, draw, RANDOM);
  return draw;
}

/** A word of the memo: a draw's upper 16 bits must be over its lower half and under its upper half. It is never 0. */
@inline function sureRange(from: f32, to: f32, all: f32): u32 {
  const low = <u32>max<f32>(1, min<f32>(65535, 65536 * (from / all + NEAR)));
  return low | <u32>max<f32>(0, 65536 * (to / all - NEAR)) << 16;
}

/** Counts the steps, up to `most`, for which the memo from `word` down says that it stays, and takes their draws. */
@inline function stay(walker: usize, word: usize, most: usize): usize {
  let random = v128.load32_splat(walker, RANDOM), steps: usize = 0;
  while (true) {
    const draws = i32x4.add(i32x4.mul(random, v128.load(LEAPS)), v128.load(LEAPS, 16));
    const ranges = v128.load(word - 4 * steps - 12), high = i32x4.shr_u(draws, 16);
    const isOver = i32x4.gt_s(high, i32x4.shr_u(i32x4.shl(ranges, 16), 16));
    const stays = i32x4.bitmask(v128.and(isOver, i32x4.gt_s(i32x4.shr_u(ranges, 16), high)));
    if (stays == 15 && steps + 4 <= most) {
      random = v128.shuffle<i32>(draws, draws, 0, 0, 0, 0);
      steps += 4;
      continue;
    }
    const more = min(<usize>clz(~(stays << 28)), most - steps), leap = LEAPS + 4 * (3 - (more - 1 & 3));
    const state = <u32>i32x4.extract_lane(random, 0);
    store<u32>(walker, select<u32>(state * load<u32>(leap) + load<u32>(leap, 16), state, more > 0), RANDOM);
    return steps + more;
  }
}

/** Where a node's match state is in a row, and where its moves are in the table. */
@inline function laneOf(node: usize, vectors: usize): usize {
  return <usize>(node >= vectors) + <usize>(node >= 2 * vectors) + <usize>(node >= 3 * vectors);
}

@inline function cellOf(node: usize, vectors: usize): usize {
  return CELLS + CELL_BYTES * node - (CELL_BYTES * vectors - 4) * laneOf(node, vectors);
}

@inline function movesOf(node: usize, vectors: usize): usize {
  return NODE_BYTES * node - (NODE_BYTES * vectors - 4) * laneOf(node, vectors);
}

/** Fills the memo of a flank for the `count` rows after the one at `row`. */
function noteFlank(word: usize, row: usize, rowBytes: usize, count: usize, flank: usize, loop: f32): void {
  for (const end = word + 4 * count; word < end; word += 4, row += rowBytes) {
    const stayed = load<f32>(row + flank) * loop;
    const all = stayed + load<f32>(row + rowBytes, E) * 0.5 * load<f32>(row + rowBytes, DIVISOR);
    store<u32>(word, all > 0 ? sureRange(0, stayed, all) : 1);
  }
}

/** Starts the memo of a block of `count` rows. It has a word for each row of C, of J, and of each diagonal. */
export function startMemo(memo: usize, rows: usize, count: usize, nodes: usize, vectors: usize, loop: f32): void {
  const rowBytes = CELLS + CELL_BYTES * vectors;
  noteFlank(memo, rows, rowBytes, count, C, loop);
  noteFlank(memo + 4 * count, rows, rowBytes, count, J, loop);
  memory.fill(memo + 8 * count, 0, 4 * count * nodes);
}

/** Fills in up to `most` words of a diagonal, going down from that of this node in the row after `above`. */
function noteMatches(word: usize, above: usize, node: usize, most: usize, table: usize, vectors: usize): void {
  for (; most > 0 && load<u32>(word) == 0; most--, node--, word -= 4, above -= CELLS + CELL_BYTES * vectors) {
    const cell = above + cellOf(node - 1, vectors), moves = table + movesOf(node, vectors);
    const entered = load<f32>(above, B) * load<f32>(moves, ENTRY);
    const two = entered + load<f32>(cell, M) * load<f32>(moves, MM);
    const all = two + load<f32>(cell, I) * load<f32>(moves, IM) + load<f32>(cell, D) * load<f32>(moves, DM);
    store<u32>(word, all > 0 ? sureRange(entered, two, all) : 1);
  }
}

/**
 * Walks until the path ends, or reaches row `top`, which is at `rows` with `count` more. Appends each pass through the
 * model to `segments`, and returns the new end of that list. If `ratios` is 0, no compositions are worked out.
 */
export function walk(
  walker: usize, table: usize, nodes: usize, vectors: usize, loop: f32, leave: f32, rows: usize, memo: usize,
  top: usize, count: usize, oddsSums: usize, residues: usize, ratios: usize, segments: usize,
): usize {
  const rowBytes = CELLS + CELL_BYTES * vectors;
  let state = load<i32>(walker, STATE), index = load<usize>(walker, ROW), node = load<usize>(walker, NODE);

  while (state != DONE && index > top) {
    let row = rows + (index - top) * rowBytes;
    if (state <= IN_J) {
      const flank: usize = state == IN_C ? C : J;
      index -= stay(walker, memo + 4 * (count * state + index - top - 1), index - top - 1);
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
      const moves = table + movesOf(node, vectors), first = index;
      for (let cell = row - rowBytes + cellOf(node, vectors); state == IN_I && index > top; cell -= rowBytes, index--) {
        const opened = load<f32>(cell, M) * load<f32>(moves, MI);
        if (chooseOfTwo(nextDraw(walker), opened, load<f32>(cell, I) * load<f32>(moves, II))) state = IN_M;
      }
      if (ratios) addOdds(walker, oddsSums, node, 1, first - index);
    } else if (state == IN_D) {
      const cell = row + cellOf(--node, vectors), moves = table + movesOf(node, vectors);
      const opened = load<f32>(cell, M) * load<f32>(moves, MD);
      if (chooseOfTwo(nextDraw(walker), opened, load<f32>(cell, D) * load<f32>(moves, DD))) state = IN_M;
    } else {
      if (load<usize>(walker, LAST_ROW) == 0) {
        store<usize>(walker, index, LAST_ROW);
        store<usize>(walker, node + 1, LAST_NODE);
      }
      const diagonal = memo + 4 * count * (2 + (index - top + nodes - node) % nodes), lastNodeOfRun = node;
      while (true) {
        const word = diagonal + 4 * (index - top - 1), most = min(node, index - top - 1);
        const steps = stay(walker, word, most);
        node -= steps;
        index -= steps;
        if (steps == most || load<u32>(word - 4 * steps) != 0) break;
        noteMatches(word - 4 * steps, rows + (index - top - 1) * rowBytes, node, min(most - steps, 8), table, vectors);
      }
      if (ratios) addOdds(walker, oddsSums, node, lastNodeOfRun - node + 1, 1);
      index--;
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
      if (ratios) addRatios(walker, index + 1, residues, ratios);
      state = chooseOfTwo(nextDraw(walker), load<f32>(above, N) * leave, load<f32>(above, J) * leave) ? DONE : IN_J;
    }
  }
  store<i32>(walker, state, STATE);
  store<usize>(walker, index, ROW);
  store<usize>(walker, node, NODE);
  return segments;
}

/**
 * Walks path after path through a matrix of one block, up to `paths` and while the list has room for a path's segments
 * before `limit`. Each goes on with the random numbers where the one before left them.
 */
export function walkPaths(
  walker: usize, table: usize, nodes: usize, vectors: usize, loop: f32, leave: f32, rows: usize, memo: usize,
  count: usize, oddsSums: usize, residues: usize, ratios: usize, segments: usize, limit: usize, paths: usize,
): usize {
  for (let path = load<usize>(walker, PATH); path < paths && segments + SEGMENT_BYTES * count <= limit;) {
    store<i32>(walker, IN_C, STATE);
    store<usize>(walker, count, ROW);
    segments = walk(
      walker, table, nodes, vectors, loop, leave, rows, memo, 0, count, oddsSums, residues, ratios, segments,
    );
    store<usize>(walker, ++path, PATH);
  }
  return segments;
}
