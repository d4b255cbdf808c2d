// A mark is a place in the input that a stage after `score` must know of, such as the start of a file. It goes into
// `score` as an empty block of targets, and comes out as a record, after the results of all the targets before it.
import type { SearchEnd } from '../../lib/results/records.js';
import { TargetBlock, type TargetContent } from '../sequences/target-block.js';

export interface Mark<Note> {
  type: 'mark';
  note: Note;
}

interface MarkedContent extends TargetContent {
  describe?(totalsSoFar: () => SearchEnd): unknown;
}

/** `describe` is called when the search gets there. It gives the mark's note, or undefined for no record after all. */
export function markBlock<Note>(describe: (totalsSoFar: () => SearchEnd) => Note | undefined): TargetBlock {
  const content: MarkedContent = { describe };
  return new TargetBlock(content);
}

export const isMarked = ({ content }: TargetBlock): boolean => 'describe' in content;

/** Only our own stages get such a record, so it is none of the public record types. */
export const markRecords = (note: unknown): never[] =>
  (note === undefined ? [] : [{ type: 'mark', note } satisfies Mark<unknown> as never]);

/** The record of a marked block. */
export function* marksOf({ content }: TargetBlock, totalsSoFar: () => SearchEnd): Generator<never> {
  yield* markRecords((content as MarkedContent).describe?.(totalsSoFar));
}
