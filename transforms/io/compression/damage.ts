// The error for compressed data that cannot be undone.
import { HmmstreamError } from '../../../lib/base/errors.js';
import type { Compression } from '../../../lib/formats/signatures.js';

/** Only zlib's own messages tell a user anything. */
export function damaged(name: Compression, isCut: boolean, cause?: unknown): HmmstreamError {
  const detail = name === 'gzip' ? ` (${(cause as Error).message})` : '';
  return new HmmstreamError('format', `the ${name} data is ${isCut ? 'cut short' : 'corrupt'}${detail}`, {}, cause);
}
