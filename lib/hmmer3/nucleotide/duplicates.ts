// Blocks, windows and envelopes overlap, so one stretch of DNA can be found twice. HMMER's rule tells which to keep.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { ScoredDomain } from '../../results/records.js';
import type { Origin } from '../../sequences/batch.js';
import { dnaPlace } from '../../sequences/origin.js';
import { forwardLogPValue } from '../scoring/pvalues.js';

/** Ends that are this near, or alignments that share this much of the shorter, belong to one hit. */
const NEAR = 3;
const MOSTLY = 0.95;

/** A hit's alignment: its ends on the DNA as given, the lower first on either strand, and its nodes. */
export interface Extent {
  low: number;
  high: number;
  modelFrom: number;
  modelTo: number;
  logPValue: number;
}

export function extentOf(origin: Origin, domain: ScoredDomain, { forward }: ScoreStatistics): Extent {
  const { sequenceFrom, sequenceTo, modelFrom, modelTo, score } = domain;
  const { from: low, to: high } = dnaPlace(origin, sequenceFrom, sequenceTo);
  return { low, high, modelFrom, modelTo, logPValue: forwardLogPValue(score, forward) };
}

function clash(a: Extent, b: Extent): boolean {
  if (Math.min(a.modelTo, b.modelTo) < Math.max(a.modelFrom, b.modelFrom)) return false;
  if (Math.abs(a.low - b.low) <= NEAR || Math.abs(a.high - b.high) <= NEAR) return true;
  const shared = Math.min(a.high, b.high) - Math.max(a.low, b.low) + 1;
  return shared >= MOSTLY * (Math.min(a.high - a.low, b.high - b.low) + 1);
}

/**
 * Which are duplicates, of the hits of one model on one strand of one sequence, in the order that they were found.
 * Going along the DNA, each is compared only with the last one kept.
 */
export function duplicatesAmong(hits: readonly Extent[]): number[] {
  const order = [...hits.keys()].sort((a, b) => hits[a].low - hits[b].low || hits[b].high - hits[a].high);
  const duplicates: number[] = [];
  let kept = order[0];
  for (const next of order.slice(1)) {
    const isSame = clash(hits[kept], hits[next]), isBetter = hits[next].logPValue < hits[kept].logPValue;
    if (isSame) duplicates.push(isBetter ? kept : next);
    if (!isSame || isBetter) kept = next;
  }
  return duplicates;
}
