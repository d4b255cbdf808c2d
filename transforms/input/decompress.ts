// Undoes gzip (RFC 1952) where the content shows it, including many members end to end and BGZF.
import type { Duplex } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { HmmstreamError } from '../../lib/errors.js';
import { isGzip } from '../../lib/formats/signatures.js';
import { ContentSwitch } from './content-switch.js';

/** Each piece of output costs a round trip to the thread pool, so pieces are far larger than zlib's default. */
const INFLATE_BYTES = 256 * 1024;

export function decompress(file?: string): Duplex {
  return new ContentSwitch({
    choose(head, ended) {
      if (head.length < 2 && !ended) return undefined;
      return isGzip(head) ? [createGunzip({ chunkSize: INFLATE_BYTES })] : [];
    },
    explain(error: NodeJS.ErrnoException) {
      const reason = error.code === 'Z_BUF_ERROR' ? 'is cut short' : `is corrupt (${error.message})`;
      return new HmmstreamError('format', `the gzip data ${reason}`, { file }, error);
    },
  });
}
