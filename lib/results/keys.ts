// A comparison's key is the few numbers by which it is thresholded, counted and ranked. The rest of it can stay as
// bytes, which the main thread moves without reading.
import type { RowLayout } from '../base/rows.js';
import type { Rank } from './rank.js';
import type { CandidateCounts } from './records.js';

export interface Key extends Rank {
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

/** A key with its comparison. */
export interface Keyed extends Key {
  body: Uint8Array;
}

export const KEY_LAYOUT: RowLayout<Key, Keyed> = {
  write(key, numbers) {
    const { modelIndex, sequenceIndex, runningScore, score, domainCount, nameBytes, accessionBytes } = key;
    numbers.push(modelIndex, sequenceIndex, runningScore, score, domainCount, nameBytes, accessionBytes);
    numbers.push(key.first, key.second, key.domainScores.length);
    for (const domainScore of key.domainScores) numbers.push(domainScore);
    numbers.push(...key.lengths ?? [0]);
  },
  read(row, at, name, body) {
    const domainScores: number[] = [];
    for (let domain = 0; domain < row[at + 9]; domain++) domainScores.push(row[at + 10 + domain]);
    const end = at + 10 + domainScores.length;
    return {
      modelIndex: row[at] | 0,
      sequenceIndex: row[at + 1],
      runningScore: row[at + 2],
      score: row[at + 3],
      domainCount: row[at + 4] | 0,
      nameBytes: row[at + 5] | 0,
      accessionBytes: row[at + 6] | 0,
      first: row[at + 7],
      second: row[at + 8],
      // Keys are sorted stably, from input order.
      third: 0,
      name,
      domainScores,
      lengths: row[end] > 0 ? [row[end], row[end + 1], row[end + 2]] : undefined,
      body,
    };
  },
};
