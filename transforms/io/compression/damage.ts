// The errors for compressed data that cannot be undone.
import { type ErrorKind, HmmstreamError } from '../../../lib/base/errors.js';
import type { Compression } from '../../../lib/formats/signatures.js';

/** Only zlib's own messages tell a user anything. */
export function damaged(name: Compression, isCut: boolean, cause?: unknown): HmmstreamError {
  const detail = name === 'gzip' ? ` (${(cause as Error).message})` : '';
  return new HmmstreamError('format', `the ${name} data is ${isCut ? 'cut short' : 'corrupt'}${detail}`, {}, cause);
}

/** For data that is sound, but asks for more than our decoder has. `command` can read it. */
export function beyondDecoder(kind: ErrorKind, reason: string, command: string, cause?: unknown): HmmstreamError {
  return new HmmstreamError(kind, `${reason}; pipe it through "${command}" and give - as the file`, {}, cause);
}
