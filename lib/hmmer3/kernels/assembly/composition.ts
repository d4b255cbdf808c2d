// A domain's own composition: the mean, over the states that emit its residues, of each code's odds.
// `meanOdds` has a row of codes for each node, and sixteen.ts has the other layouts.
import { CELL_BYTES, INSERT, plus, RECORD_BYTES } from './sixteen';

export const ODDS_BYTES: usize = 128;
const ROWS_AT_ONCE: usize = 8;

/** Adds `count` rows of posteriors to the one row at `uses`. Returns how many residues the flanks emit. */
export function addUses(vectors: usize, count: usize, records: usize, matrix: usize, uses: usize): f64 {
  const end = uses + CELL_BYTES * vectors;
  let flanking = 0.0;
  const rowBytes = CELL_BYTES * vectors;
  // Some rows at a time, so that the sums stay in registers and the cells come from the cache.
  for (let top: usize = 0; top < count; top += ROWS_AT_ONCE) {
    const first = matrix + rowBytes * top, last = matrix + rowBytes * min(top + ROWS_AT_ONCE, count);
    for (let sum = uses; sum < end; sum += 64) {
      let a = v128.load(sum), b = v128.load(sum, 16), c = v128.load(sum, 32), d = v128.load(sum, 48);
      for (let cell = first + sum - uses; cell < last; cell += rowBytes) {
        a = plus(a, v128.load(cell));
        b = plus(b, v128.load(cell, 16));
        c = plus(c, v128.load(cell, 32));
        d = plus(d, v128.load(cell, 48));
      }
      v128.store(sum, a);
      v128.store(sum, b, 16);
      v128.store(sum, c, 32);
      v128.store(sum, d, 48);
    }
  }
  for (let row: usize = 0; row < count; row++, records += RECORD_BYTES) {
    flanking += <f64>load<f32>(records, 8) + <f64>load<f32>(records, 12);
  }
  return flanking;
}

@inline function weighted(pair: usize, weight: v128): v128 {
  return f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(pair)), weight);
}

/** Fills `odds` with a double for each code. Inserts and flanks emit at odds of 1. */
export function meanOfUses(
  vectors: usize, nodes: usize, uses: usize, meanOdds: usize, flanking: f64, residues: f64, odds: usize,
): void {
  let neutral = flanking;
  // A quarter of the codes at a time, so that their sums stay in registers.
  for (let quarter: usize = 0; quarter < ODDS_BYTES; quarter += 32) {
    let a = f64x2.splat(0), b = a, c = a, d = a;
    for (let lane = uses, row = meanOdds + quarter, left = nodes; left > 0; lane += 4) {
      for (let cell = lane, count = min(left, vectors); count > 0; count--, left--, cell += CELL_BYTES) {
        const weight = f64x2.splat(load<f32>(cell));
        a = f64x2.add(a, weighted(row, weight));
        b = f64x2.add(b, weighted(row + 8, weight));
        c = f64x2.add(c, weighted(row + 16, weight));
        d = f64x2.add(d, weighted(row + 24, weight));
        if (quarter == 0) neutral += load<f32>(cell, INSERT);
        row += ODDS_BYTES;
      }
    }
    v128.store(odds + 2 * quarter, a);
    v128.store(odds + 2 * quarter, b, 16);
    v128.store(odds + 2 * quarter, c, 32);
    v128.store(odds + 2 * quarter, d, 48);
  }
  for (let at = odds; at < odds + 2 * ODDS_BYTES; at += 8) store<f64>(at, (load<f64>(at) + neutral) / residues);
}

/** Fills a row of doubles for each node and one more, with the sums over all earlier nodes. */
export function accumulateOdds(nodes: usize, meanOdds: usize, sums: usize): void {
  memory.fill(sums, 0, 2 * ODDS_BYTES);
  for (let node: usize = 0; node < nodes; node++, sums += 2 * ODDS_BYTES) {
    for (let at: usize = 0; at < ODDS_BYTES; at += 8) {
      const odds = f64x2.promote_low_f32x4(v128.load64_zero(meanOdds + ODDS_BYTES * node + at));
      v128.store(sums + 2 * (ODDS_BYTES + at), f64x2.add(v128.load(sums + 2 * at), odds));
    }
  }
}

/** Gives each residue the logarithm of its code's odds, which those replace. */
export function scoreResidues(odds: usize, residues: usize, count: usize, scores: usize): void {
  for (let at = odds; at < odds + 2 * ODDS_BYTES; at += 8) store<f64>(at, Math.log(load<f64>(at)));
  for (let at: usize = 0; at < count; at++) {
    store<f32>(scores + 4 * at, <f32>load<f64>(odds + 8 * <usize>load<u8>(residues + at)));
  }
}

/** Gives each residue the logarithm of its mean ratio, from the sum over `paths` of the ratio less 1. */
export function scoreRatios(sums: usize, paths: f64, count: usize, scores: usize): void {
  for (let at: usize = 0; at < count; at++) {
    store<f32>(scores + 4 * at, <f32>Math.log(1 + load<f64>(sums + 8 * at) / paths));
  }
}

export function sumScores(scores: usize, count: usize): f64 {
  let sum = 0.0;
  for (let at: usize = 0; at < count; at++) sum += load<f32>(scores + 4 * at);
  return sum;
}

/** In single precision. */
export function sumScoresRounding(scores: usize, count: usize): f32 {
  let sum: f32 = 0;
  for (let at: usize = 0; at < count; at++) sum += load<f32>(scores + 4 * at);
  return sum;
}
