// Carries positions on a strand or an open reading frame back to the DNA as it was given.
import type { Origin } from './batch.js';

/** The DNA positions of the first and last base of residues `from` to `to`. On the minus strand they descend. */
export function dnaRange({ strand, frame, start }: Origin, from: number, to: number): [first: number, last: number] {
  const bases = frame === undefined ? 1 : 3;
  const direction = strand === '+' ? 1 : -1;
  return [start + direction * (from - 1) * bases, start + direction * (to * bases - 1)];
}

/** The same range with `from` ≤ `to` on either strand, as in GFF. */
export function dnaPlace(origin: Origin, first: number, last: number): { from: number; to: number } {
  const range = dnaRange(origin, first, last);
  return { from: Math.min(...range), to: Math.max(...range) };
}
