// Follows the recurrence of the seeds (../../nucleotide/seeds.ts), from a fresh start, on the listed diagonals alone.
// Diagonal d has node k (from 0) at residue d + k − nodes.

/** The places of the words of a scan: a model's constants, the addresses of its arrays, and the outcome. */
const NODES = 0, BIAS = 1, BEGIN = 2, THRESHOLD = 3, COSTS = 4, SYMBOLS = 5, RESIDUES = 6, CELLS = 7;
const BEST_NODE = 8, BEST_SCORE = 9;

@inline function word(scan: usize, place: i32): i32 {
  return load<i32>(scan + 4 * place);
}

/**
 * Returns the first row from `row` up to `end` whose best cell reaches the threshold, or else `end`. The `count`
 * diagonals ascend, and each has a byte of cells. As in HMMER, a tie goes to the first node in stripes of 16 lanes.
 */
export function nextSeedRow(scan: usize, diagonals: usize, count: i32, row: i32, end: i32): i32 {
  const nodes = word(scan, NODES), bias = word(scan, BIAS), begin = word(scan, BEGIN);
  const costs = <usize>word(scan, COSTS), symbols = <usize>word(scan, SYMBOLS), cells = <usize>word(scan, CELLS);
  const residues = <usize>word(scan, RESIDUES), threshold = word(scan, THRESHOLD), vectors = max(2, (nodes + 15) >> 4);
  // A row crosses the diagonals from `low` up to `high`.
  for (let low = 0, high = 0; ; row++) {
    while (low < count && word(diagonals, low) <= row) low++;
    if (low == count) return end;
    row = max(row, word(diagonals, low) - nodes);
    if (row >= end) return end;
    for (; high < count && word(diagonals, high) <= row + nodes; high++) store<u8>(cells + high, 0);
    const costRow = costs + <usize>nodes * load<u8>(symbols + load<u8>(residues + row));
    let best = threshold, bestNode = -1;
    for (let at = low; at < high; at++) {
      const node = row + nodes - word(diagonals, at);
      const score = max(0, min(255, max(<i32>load<u8>(cells + at), begin) + bias) - <i32>load<u8>(costRow + node));
      store<u8>(cells + at, score);
      // Nodes come in descending order, so the later of two in one vector is the first.
      if (score < best || (score == best && bestNode >= 0 && bestNode % vectors < node % vectors)) continue;
      best = score;
      bestNode = node;
    }
    if (bestNode < 0) continue;
    store<i32>(scan, bestNode, 4 * BEST_NODE);
    store<i32>(scan, best, 4 * BEST_SCORE);
    return row;
  }
}
