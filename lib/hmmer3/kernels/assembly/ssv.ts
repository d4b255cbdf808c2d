// The best ungapped match of each sequence to each of many models, in saturating 8-bit lanes (SSV; Eddy 2011).
//
//   S(i, k) = max(0, S(i−1, k−1) + gain(k, x_i))        result: the greatest S
//
// Layout: the models lie end to end and are cut into strips, of as many vectors as the registers hold, so that a
// score never goes to memory. A lane has a run of consecutive nodes, one in each vector, and the runs go from the top
// lane down. A strip's last node reaches the next strip's first through `edges`, which have four bytes to a residue.
// Zero is stored as −128, where saturation stops a falling score.

const ZERO: i8 = -128;

/** Gives each lane's greatest score. `step` is 4, or 0 for a strip without neighbours, which only reads a zero. */
@inline function runStrip(
  gains: usize, residue: usize, end: usize, edge: usize, step: usize, vectors: i32,
): v128 {
  let best = i8x16.splat(ZERO);
  let a = best, b = best, c = best, d = best, e = best, f = best;
  let g = best, h = best, i = best, j = best, k = best;
  const spare: usize = step ? 0 : 4;
  for (; residue < end; residue++, edge += step) {
    const row = gains + <usize>load<u8>(residue) * <usize>(16 * vectors);
    const incoming = v128.load32_zero(edge);
    v128.store32_lane(edge + spare, a, 0);
    const first = i8x16.shuffle(a, incoming, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16);
    // `a` is the last vector, and each takes over from the one before it.
    let top = a = i8x16.add_sat_s(vectors > 1 ? b : first, v128.load(row));
    if (vectors > 1) top = i8x16.max_s(top, b = i8x16.add_sat_s(vectors > 2 ? c : first, v128.load(row, 16)));
    if (vectors > 2) top = i8x16.max_s(top, c = i8x16.add_sat_s(vectors > 3 ? d : first, v128.load(row, 32)));
    if (vectors > 3) top = i8x16.max_s(top, d = i8x16.add_sat_s(vectors > 4 ? e : first, v128.load(row, 48)));
    if (vectors > 4) top = i8x16.max_s(top, e = i8x16.add_sat_s(vectors > 5 ? f : first, v128.load(row, 64)));
    if (vectors > 5) top = i8x16.max_s(top, f = i8x16.add_sat_s(vectors > 6 ? g : first, v128.load(row, 80)));
    if (vectors > 6) top = i8x16.max_s(top, g = i8x16.add_sat_s(vectors > 7 ? h : first, v128.load(row, 96)));
    if (vectors > 7) top = i8x16.max_s(top, h = i8x16.add_sat_s(vectors > 8 ? i : first, v128.load(row, 112)));
    if (vectors > 8) top = i8x16.max_s(top, i = i8x16.add_sat_s(vectors > 9 ? j : first, v128.load(row, 128)));
    if (vectors > 9) top = i8x16.max_s(top, j = i8x16.add_sat_s(vectors > 10 ? k : first, v128.load(row, 144)));
    if (vectors > 10) top = i8x16.max_s(top, k = i8x16.add_sat_s(first, v128.load(row, 160)));
    best = i8x16.max_s(best, top);
  }
  return best;
}

type Strip = (gains: usize, start: usize, end: usize, edge: usize, step: usize) => v128;

/** By number of vectors, less one. As functions of their own, each is compiled with its number constant. */
const STRIPS: StaticArray<Strip> = [
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 1),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 2),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 3),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 4),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 5),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 6),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 7),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 8),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 9),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 10),
  (gains, start, end, edge, step) => runStrip(gains, start, end, edge, step, 11),
];

/**
 * Writes a vector of greatest scores for each of `count` sequences. A row of `gains` has its last vector first. The
 * add-on's kernel also takes the floors and rises of `listHighLanes`, and whether to compare with those as it goes.
 */
export function ssvStrip(
  gains: usize, vectors: i32, residues: usize, offsets: usize, count: usize, edges: usize, step: usize, results: usize,
): void {
  const run = unchecked(STRIPS[vectors - 1]);
  for (let at: usize = 0; at < count; at++) {
    const start = load<usize>(offsets + 4 * at), end = load<usize>(offsets + 4 * at, 4);
    v128.store(results + 16 * at, run(gains, residues + start, residues + end, edges + step * start, step));
  }
}

/**
 * Lists the results that reach their lane's floor plus their sequence's rise, or else 127, past which they are not
 * exact. `owners` has a word for each lane, and of one owner's lanes only the best is listed. An entry has three words:
 * the sequence's place, the owner and the score. Returns the end of the list.
 */
export function listHighLanes(
  results: usize, lanes: usize, count: usize, floors: usize, owners: usize, rises: usize, list: usize,
): usize {
  const highest = i8x16.splat(ZERO + 127);
  for (let at: usize = 0; at < count; at++) {
    const rise = v128.load8_splat(rises + at);
    for (let first: usize = 0, lastOwner = -1, best = 0; first < lanes; first += 16, results += 16) {
      const limits = i8x16.min_s(i8x16.add_sat_s(v128.load(floors + first), rise), highest);
      for (let high = i8x16.bitmask(i8x16.ge_s(v128.load(results), limits)); high != 0; high &= high - 1) {
        const lane = <usize>ctz(high), owner = load<i32>(owners + 4 * (first + lane));
        if (owner < 0) continue;
        const score = <i32>load<i8>(results + lane) - ZERO;
        best = owner == lastOwner ? max(best, score) : score;
        if (owner != lastOwner) list += 12;
        store<u32>(list - 12, at);
        store<i32>(list - 8, lastOwner = owner);
        store<i32>(list - 4, best);
      }
    }
  }
  return list;
}
