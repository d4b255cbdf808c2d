// A domain's own composition: the mean, over the states that emit its residues, of each code's odds.
// `meanOdds` has a row of codes for each node, and sixteen.ts has the other layouts.
import { CELL_BYTES, INSERT, plus, RECORD_BYTES } from './sixteen';

export const ODDS_BYTES: usize = 128;

/** Adds `count` rows of posteriors to the one row at `uses`. Returns how many residues the flanks emit. */
export function addUses(vectors: usize, count: usize, records: usize, matrix: usize, uses: usize): f64 {
  const end = uses + CELL_BYTES * vectors;
  let flanking = 0.0;
  for (let row: usize = 0; row < count; row++, records += RECORD_BYTES) {
    for (let sum = uses; sum < end; sum += 32, matrix += 32) {
      v128.store(sum, plus(v128.load(sum), v128.load(matrix)));
      v128.store(sum, plus(v128.load(sum, 16), v128.load(matrix, 16)), 16);
    }
    flanking += <f64>load<f32>(records, 8) + <f64>load<f32>(records, 12);
  }
  return flanking;
}

/** Adds `weight` times a row of codes to a row of doubles. */
@inline export function addOdds(sums: usize, row: usize, weight: f64, to: usize): void {
  for (let at: usize = 0; at < ODDS_BYTES; at += 8) {
    const term = f64x2.mul(f64x2.promote_low_f32x4(v128.load64_zero(row + at)), f64x2.splat(weight));
    v128.store(to + 2 * at, f64x2.add(v128.load(sums + 2 * at), term));
  }
}

/** Fills `odds`, which starts as zeros, with a double for each code. Inserts and flanks emit at odds of 1. */
export function meanOfUses(
  vectors: usize, nodes: usize, uses: usize, meanOdds: usize, flanking: f64, residues: f64, odds: usize,
): void {
  let neutral = flanking;
  for (let node: usize = 0; node < nodes; node++) {
    const cell = uses + CELL_BYTES * (node % vectors) + 4 * (node / vectors);
    addOdds(odds, meanOdds + ODDS_BYTES * node, load<f32>(cell), odds);
    neutral += load<f32>(cell, INSERT);
  }
  for (let at = odds; at < odds + 2 * ODDS_BYTES; at += 8) store<f64>(at, (load<f64>(at) + neutral) / residues);
}

/** Fills a row of doubles for each node and one more, with the sums over all earlier nodes. */
export function accumulateOdds(nodes: usize, meanOdds: usize, sums: usize): void {
  memory.fill(sums, 0, 2 * ODDS_BYTES);
  for (let node: usize = 0; node < nodes; node++, sums += 2 * ODDS_BYTES) {
    addOdds(sums, meanOdds + ODDS_BYTES * node, 1, sums + 2 * ODDS_BYTES);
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
