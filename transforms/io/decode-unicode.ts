// Drops a byte-order mark and turns UTF-16 into UTF-8. Other bytes pass untouched.
import type { Duplex } from 'node:stream';
import { unicodeEncoding, UTF8_MARK_BYTES } from '../../lib/formats/signatures.js';
import { createStage } from '../core/stage.js';

function dropMark(): Duplex {
  let start = UTF8_MARK_BYTES;
  return createStage<Buffer, Uint8Array>({
    bytesIn: true,
    bytesOut: true,
    transform(chunk) {
      const text = chunk.subarray(start);
      start = 0;
      return text.length > 0 ? [text] : [];
    },
  });
}

function transcode(encoding: string): Duplex {
  const decoder = new TextDecoder(encoding);
  return createStage<Buffer, Uint8Array>({
    bytesIn: true,
    bytesOut: true,
    transform: (chunk) => [decoder.decode(chunk, { stream: true })],
    flush: () => [decoder.decode()],
  });
}

/** The stages that text with this head needs, or undefined to see more. */
export function chooseDecoder(head: Buffer, ended: boolean): Duplex[] | undefined {
  if (head.length < 4 && !ended) return undefined;
  const encoding = unicodeEncoding(head);
  if (encoding === undefined) return [];
  return [encoding === 'utf-8' ? dropMark() : transcode(encoding)];
}
