// Blocks, windows and envelopes overlap, so one stretch of DNA can be found twice. HMMER's rule tells which to keep.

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

function clash(a: Extent, b: Extent): boolean {
  if (Math.min(a.modelTo, b.modelTo) < Math.max(a.modelFrom, b.modelFrom)) return false;
  if (Math.abs(a.low - b.low) <= NEAR || Math.abs(a.high - b.high) <= NEAR) return true;
  const shared = Math.min(a.high, b.high) - Math.max(a.low, b.low) + 1;
  return shared >= MOSTLY * (Math.min(a.high - a.low, b.high - b.low) + 1);
}

/**
 * The duplicates among the hits of one model on one strand of one sequence, which come in the order that they were
 * found. Going along the DNA, each is compared only with the last one kept.
 */
export function duplicatesAmong<Found extends Extent>(hits: readonly Found[]): Found[] {
  const [first, ...others] = hits.toSorted((a, b) => a.low - b.low || b.high - a.high);
  const duplicates: Found[] = [];
  let kept = first;
  for (const next of others) {
    const isSame = clash(kept, next), isBetter = next.logPValue < kept.logPValue;
    if (isSame) duplicates.push(isBetter ? kept : next);
    if (!isSame || isBetter) kept = next;
  }
  return duplicates;
}
