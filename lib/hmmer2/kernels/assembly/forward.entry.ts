// The Forward score, with HMMER 2's table of log-sums (⊞). That sum rounds, so the order of terms is part of the
// result and the recurrence of ../../scoring/plain.ts is followed cell by cell, without vectors or folding.
//
// Scores are 64-bit integers. IMPOSSIBLE stands for −∞, and cells are held at or above it so that they cannot wrap.

const IMPOSSIBLE: i64 = -(1 << 50);

/** A table: 256 bytes that map residues to symbols, these scalars, then a record for each node. */
const NB = 256, NN = 264, EC = 272, EJ = 280, CC = 288, JB = 296, JJ = 304;
const N = 312, B = 320, J = 328, C = 336;
const TABLE_HEAD_BYTES: usize = 344;
/** A node: its cells in the latest row, its moves, then a match and an insert score for each symbol. */
const M = 0, I = 8, D = 16;
const MM = 24, MI = 32, MD = 40, IM = 48, II = 56, DM = 64, DD = 72, ENTRY = 80, EXIT = 88;
const MATCH = 96, INSERT = 104;

const GAIN_COUNT = 10_500;
/** What the larger term gains, by the difference of the terms. The entry after the last stays 0. */
const gains = memory.data(2 * (GAIN_COUNT + 1));

export function heapBase(): usize {
  return __heap_base;
}

export function gainsAddress(): usize {
  return gains;
}

@inline function sum(a: i64, b: i64): i64 {
  const difference = <usize>min<i64>(max(a, b) - min(a, b), GAIN_COUNT);
  return max(a, b) + load<u16>(difference << 1, gains);
}

/** Continues the table's row over the residues from `residue` to `end`, and returns C. */
export function advance(table: usize, length: usize, nodeBytes: usize, residue: usize, end: usize): f64 {
  const nodes = table + TABLE_HEAD_BYTES;
  for (; residue < end; residue++) {
    const symbol = <usize>load<u8>(table + load<u8>(residue)) << 4;
    const begin = load<i64>(table, B);
    let fromMatchOrInsert = IMPOSSIBLE, fromDelete = IMPOSSIBLE, deletion = IMPOSSIBLE, ended = IMPOSSIBLE;
    for (let node = nodes; node < nodes + length * nodeBytes; node += nodeBytes) {
      const arrival = sum(fromMatchOrInsert, sum(begin + load<i64>(node, ENTRY), fromDelete));
      const match = max(arrival + load<i64>(node + symbol, MATCH), IMPOSSIBLE);
      const matchAbove = load<i64>(node, M), insertAbove = load<i64>(node, I);
      const insert = sum(matchAbove + load<i64>(node, MI), insertAbove + load<i64>(node, II));
      fromMatchOrInsert = sum(matchAbove + load<i64>(node, MM), insertAbove + load<i64>(node, IM));
      fromDelete = load<i64>(node, D) + load<i64>(node, DM);
      store<i64>(node, match, M);
      store<i64>(node, max(insert + load<i64>(node + symbol, INSERT), IMPOSSIBLE), I);
      store<i64>(node, deletion, D);
      deletion = sum(match + load<i64>(node, MD), deletion + load<i64>(node, DD));
      ended = sum(ended, match + load<i64>(node, EXIT));
    }
    const flank = max(load<i64>(table, N) + load<i64>(table, NN), IMPOSSIBLE);
    const joining = max(sum(load<i64>(table, J) + load<i64>(table, JJ), ended + load<i64>(table, EJ)), IMPOSSIBLE);
    const closing = max(sum(load<i64>(table, C) + load<i64>(table, CC), ended + load<i64>(table, EC)), IMPOSSIBLE);
    store<i64>(table, flank, N);
    store<i64>(table, joining, J);
    store<i64>(table, closing, C);
    store<i64>(table, sum(flank + load<i64>(table, NB), joining + load<i64>(table, JB)), B);
  }
  return load<i64>(table, C) < IMPOSSIBLE / 2 ? -Infinity : <f64>load<i64>(table, C);
}
