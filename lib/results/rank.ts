// Where something stands in a report. Hits, their keys and the passages of text about them are all sorted by this.
import type { Rank } from '../base/rows.js';
import type { Hit, SearchStart } from './records.js';

export type { Rank };

/** What decides a hit's rank. */
export type Rankable = Pick<Hit, 'model' | 'sequence' | 'score' | 'pvalue' | 'firstResidue'>;

/** Below these, the order of UTF-16 is that of UTF-8. */
const HIGH_CHARACTERS = /[\ud800-\uffff]/;

function byBytes(a: string, b: string): number {
  if (a === b) return 0;
  if (HIGH_CHARACTERS.test(a) || HIGH_CHARACTERS.test(b)) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : 1;
}

export function compareRanks(a: Rank, b: Rank): number {
  return a.first - b.first || byBytes(a.name, b.name) || a.second - b.second || a.third - b.third;
}

/** The order of a report's hits: by model first, when they are grouped so. */
export function hitOrderBy({ groupBy }: SearchStart, rankOf: (hit: Rankable) => Rank): (a: Hit, b: Hit) => number {
  return (a, b) => (groupBy === 'model' ? a.model.index - b.model.index : 0) || compareRanks(rankOf(a), rankOf(b));
}
