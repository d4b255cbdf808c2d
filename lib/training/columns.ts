// Match columns: those of an alignment that become a model's nodes. They count from 0.
import { isGap } from '../alignment/alignment.js';
import { HmmstreamError } from '../base/errors.js';
import { MAX_MODEL_LENGTH } from '../base/limits.js';

export function columnsWhere(count: number, test: (column: number) => boolean): number[] {
  return Array.from({ length: count }, (_, column) => column).filter(test);
}

/** The columns that an RF line marks. */
export function markedColumns(reference: string | undefined): number[] {
  if (reference) return columnsWhere(reference.length, (column) => !isGap(reference, column));
  throw new HmmstreamError('format', '--hand needs an RF line that marks the match columns, and there is none');
}

export function checkModelLength(length: number, record?: string): void {
  if (length <= MAX_MODEL_LENGTH) return;
  const reason = `the model would have ${length} nodes; the limit is ${MAX_MODEL_LENGTH}`;
  throw new HmmstreamError('limit', reason, { record });
}

/** `advice` says how to get more columns. */
export function checkColumns({ length }: readonly number[], advice: string): void {
  if (length === 0) {
    const otherwise = 'or mark columns in an RF line and use --hand';
    throw new HmmstreamError('format', `no column qualifies as a match column; ${advice}, ${otherwise}`);
  }
  checkModelLength(length);
}
