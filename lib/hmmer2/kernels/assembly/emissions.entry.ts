// Adds up the emission probabilities of the states along a path, in single precision and in the path's order.

const INSERT = 73, DELETE = 68;

export function heapBase(): usize {
  return __heap_base;
}

/**
 * `totals` is one row, of `rowBytes`, a multiple of 16. `match` and `insert` have a row for each node, and point to
 * those of the node before the path's first. The states, as letters, run from `states` to `end`.
 */
export function addEmissions(
  totals: usize, rowBytes: usize, match: usize, insert: usize, states: usize, end: usize,
): void {
  for (let node: usize = 0; states < end; states++) {
    const state = load<u8>(states);
    if (state != INSERT) node += rowBytes;
    if (state == DELETE) continue;
    const row = (state == INSERT ? insert : match) + node;
    for (let at: usize = 0; at < rowBytes; at += 16) {
      v128.store(totals + at, f32x4.add(v128.load(totals + at), v128.load(row + at)));
    }
  }
}
