// The start of a query's report: who it is, and a row for each hit.
import { alignLeft, cut } from '../../base/text.js';
import type { Hit } from '../../results/records.js';
import { significance, smallCell, whole } from './cells.js';
import type { Labels } from './labels.js';

/** `measure` is M for a model and L for a sequence. */
export function queryLines({ name, accession, description, length }: Labels, measure: 'M' | 'L'): string {
  return `Query:       ${name}  [${measure}=${length}]\n${accession && `Accession:   ${accession}\n`}${
    description && `Description: ${description}\n`}`;
}

const LEAST_DESCRIPTION = 32;

/** As much of a description as fits in `room` bytes, which may be infinite, and at least its start. */
export function fitted(description: string, room: number): string {
  return room === Infinity ? description : cut(description, Math.max(room, LEAST_DESCRIPTION));
}

const HEADINGS = {
  sequence: { scored: 'sequences', column: 'Sequence' },
  model: { scored: 'sequence', column: 'Model' },
};

export type TargetKind = keyof typeof HEADINGS;

export const INCLUSION_LINE = '  ------ inclusion threshold ------\n';
export const NO_HITS = '\n   [No hits detected that satisfy reporting thresholds]\n';

export interface HitList {
  head: string;
  /** `mark` is one character. */
  line(hit: Hit, name: string, description: string, mark: string): string;
}

export function hitList(target: TargetKind, longestName: number, textWidth: number): HitList {
  const { scored, column } = HEADINGS[target];
  const width = Math.max(longestName, 8);
  return {
    head: `Scores for complete ${scored} (score includes all domains):
   --- full sequence ---   --- best 1 domain ---    -#dom-
    E-value  score  bias    E-value  score  bias    exp  N  ${column.padEnd(width)} Description
    ------- ------ -----    ------- ------ -----   ---- --  ${'--------'.padEnd(width)} -----------\n`,
    line: (hit, name, description, mark) => `${mark} ${significance(hit)}  ${significance(hit.bestDomain ?? hit)}  ${
      smallCell(hit.counts?.expected)} ${whole(hit.domains.length, 2)}  ${alignLeft(name, width)}  ${
      fitted(description, textWidth - width - 61)}\n`,
  };
}
