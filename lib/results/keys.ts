// A comparison's key is the few numbers by which it is thresholded, counted and ranked. The rest of it can stay as
// bytes, which the main thread moves without reading.
import { HEAD, type HeadWriter, type Rank, type Row } from '../base/rows.js';
import type { CandidateCounts } from './records.js';

export interface Key {
  modelIndex: number;
  sequenceIndex: number;
  /** The score that the running threshold tests, and the one that is reported. */
  runningScore: number;
  score: number;
  /** The scores of the domains that count, and the number of all. */
  domainScores: number[];
  domainCount: number;
  /** The widths of the target's name and accession in a report. */
  nameBytes: number;
  accessionBytes: number;
  /** With long targets: the residues of the sequence and of the alignment, and the digits of its higher end. */
  lengths?: [sequence: number, aligned: number, digits: number];
}

/** Counts a candidate, and makes room for it in a report's columns. */
export function countLabels(hits: CandidateCounts, { nameBytes, accessionBytes }: Key): void {
  hits.total++;
  hits.longestName = Math.max(hits.longestName, nameBytes);
  hits.longestAccession = Math.max(hits.longestAccession ?? 0, accessionBytes);
  hits.longestLabel = Math.max(hits.longestLabel ?? 0, accessionBytes || nameBytes);
}

export type RankedKey = Key & Rank;

/** The places of a key's numbers in a row's head. Its group is its model, and its body the comparison. */
const SEQUENCE = HEAD.own, SCORES = SEQUENCE + 1, COUNTS = SCORES + 2, LENGTHS = COUNTS + 3, DOMAINS = LENGTHS + 3;

export function writeKey(writer: HeadWriter, key: RankedKey, bodyLength: number): void {
  const { lengths } = key;
  const own = [
    key.sequenceIndex, key.runningScore, key.score, key.domainCount, key.nameBytes, key.accessionBytes,
    lengths?.[0] ?? 0, lengths?.[1] ?? 0, lengths?.[2] ?? 0,
  ];
  for (const score of key.domainScores) own.push(score);
  // Keys are sorted stably, from input order.
  writer.add(key.modelIndex, { first: key.first, name: key.name, second: key.second, third: 0 }, own, bodyLength);
}

export function keyAt({ page: { heads }, at }: Row): Key {
  const domainScores: number[] = [];
  for (let place = DOMAINS; place < heads[at + HEAD.ties]; place++) domainScores.push(heads[at + place]);
  const from = at + LENGTHS;
  return {
    modelIndex: heads[at + HEAD.group] | 0,
    sequenceIndex: heads[at + SEQUENCE],
    runningScore: heads[at + SCORES],
    score: heads[at + SCORES + 1],
    domainScores,
    domainCount: heads[at + COUNTS] | 0,
    nameBytes: heads[at + COUNTS + 1] | 0,
    accessionBytes: heads[at + COUNTS + 2] | 0,
    lengths: heads[from] > 0 ? [heads[from], heads[from + 1], heads[from + 2]] : undefined,
  };
}

export const sequenceIndexAt = ({ page, at }: Row): number => page.heads[at + SEQUENCE];

/** Adds to the sequence indexes of a page's keys. */
export function shiftKeys(heads: Float64Array, by: number): void {
  for (let at = 0; at < heads.length; at += heads[at] | 0) heads[at + SEQUENCE] += by;
}
