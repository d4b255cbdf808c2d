// Says which alignment of which file a build failed on.
import type { AlignmentHeader } from '../alignment/alignment.js';
import { HmmstreamError } from '../base/errors.js';

/** An error that already has its place, or that was not raised on purpose, is returned as it is. */
export function inAlignment(error: unknown, { name }: AlignmentHeader, file: string | undefined): unknown {
  if (!(error instanceof HmmstreamError) || error.file !== undefined || error.line !== undefined) return error;
  return new HmmstreamError(error.kind, error.reason, { file, record: error.record ?? name });
}
