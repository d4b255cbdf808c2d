// alimask's work: an alignment as the builder reads it, and the MM line that masks some of its columns.
import { type Alignment, columnCount } from '../../alignment/alignment.js';
import { HmmstreamError } from '../../base/errors.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { checkRow, decodeRow, encodeRow } from './coded-rows.js';
import { weighAndChooseColumns } from './from-alignment.js';
import type { BuildSettings } from './options.js';

/** From 1, with both ends. */
export type Range = [from: number, to: number];

/**
 * The rows in the alphabet's symbols. With `findsNodes` they have their weights and fragments' `~` too, and `nodes`
 * has the match columns, from 1.
 */
export function asBuilt(
  alignment: Alignment, settings: BuildSettings, findsNodes: boolean,
): { alignment: Alignment; nodes: number[] } {
  const alphabet = HMMER3_ALPHABETS[settings.alphabet];
  for (const row of alignment.rows) checkRow(row, alphabet);
  const coded = alignment.rows.map(({ text }) => encodeRow(text, alphabet));
  const { columns = [], shownWeights } = findsNodes ? weighAndChooseColumns(alignment, coded, settings) : {};
  const rows = alignment.rows.map((row, index) =>
    ({ ...row, text: decodeRow(coded[index], alphabet), weight: shownWeights?.[index] ?? row.weight }));
  return { alignment: { ...alignment, rows }, nodes: columns.map((column) => column + 1) };
}

export function checkRanges(ranges: readonly Range[], count: number, what: string): void {
  const outside = ranges.find(([, to]) => to > count);
  if (outside) throw new HmmstreamError('usage', `the range ${outside.join('-')} passes the last ${what}, ${count}`);
}

export function withMask(alignment: Alignment, ranges: readonly Range[], keepsOld: boolean): Alignment {
  const mask = Buffer.alloc(columnCount(alignment), (keepsOld && alignment.markup?.MM) || '.');
  for (const [from, to] of ranges) mask.fill('m', from - 1, to);
  return { ...alignment, markup: { ...alignment.markup, MM: mask.toString() } };
}
