// The FASTA records that belong to a range of a file's bytes, as a file that is read like any other.
// A record belongs to the range that holds the line end before its header, so adjoining ranges agree with no index.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { HmmstreamError } from '../../../lib/base/errors.js';
import type { Format } from '../../../lib/formats/detect.js';
import { findHeader, firstHeader } from '../../../lib/formats/sequences/fasta-cuts.js';
import { compressionOf, isBgzf } from '../../../lib/formats/signatures.js';
import { nextBoundary } from '../../io/address.js';
import { SMALLEST_BLOCK } from '../../io/compression/bgzf.js';
import { CHUNK_BYTES, readAt } from '../../io/file-bytes.js';
import { withAddress } from '../../io/path-ranges.js';
import type { SequenceFile } from '../../sequences/sequence-files.js';
import { type BgzfFile, blocksFrom, readBgzfRange } from './bgzf-range.js';

export interface DivisibleFile extends BgzfFile {
  isBgzf: boolean;
  /** No range but the first may start before this, so that the first record stays with any lines above it. */
  earliestCut: number;
}

/** The records that belong to the bytes from `from` up to `to`; undefined if it is plain that there are none. */
export function fileRange(file: DivisibleFile, from: number, to: number): SequenceFile | undefined {
  const { path, size, earliestCut } = file;
  const [first, last] = [from, to].map((position) => position && Math.max(position, earliestCut));
  if (first === last) return undefined;
  if (file.isBgzf) {
    const open = (): Readable => Readable.from(readBgzfRange(file, first, last), { objectMode: false });
    return { path: undefined, format: 'fasta', open };
  }
  const headerAfter = (position: number, length: number): number =>
    position && withAddress({ path, start: 0, length }, (address) => nextBoundary(address, position + 1, findHeader));
  const limit = Math.min(last + 1, size);
  const start = headerAfter(first, limit);
  if (start === limit) return undefined;
  const end = headerAfter(last, size);
  const open = (): Readable => createReadStream(path, { start, end: end - 1, highWaterMark: CHUNK_BYTES });
  return { path, within: { start, length: end - start }, format: 'fasta', open };
}

async function inspect(path: string, size: number, format?: Format): Promise<DivisibleFile | undefined> {
  const head = await readAt(path, 0, CHUNK_BYTES);
  if (!compressionOf(head)) {
    const header = firstHeader(head, format);
    return header === undefined ? undefined : { path, size, isBgzf: false, earliestCut: header + 1 };
  }
  if (!isBgzf(head) || !isBgzf(await readAt(path, Math.max(size - SMALLEST_BLOCK, 0), SMALLEST_BLOCK))) {
    return undefined;
  }
  let text = Buffer.alloc(0);
  for await (const block of blocksFrom({ path, size }, 0)) {
    text = Buffer.concat([text, block.text]);
    if (firstHeader(text, format) !== undefined) return { path, size, isBgzf: true, earliestCut: block.start + 1 };
    if (text.length >= CHUNK_BYTES) break;
  }
  return undefined;
}

/** Undefined for a file that has to be read from its start. That reading reports whatever is wrong with it. */
export function asDivisible(path: string, size: number, format?: Format): Promise<DivisibleFile | undefined> {
  return inspect(path, size, format).catch((error: HmmstreamError) =>
    (error.kind === 'format' ? undefined : Promise.reject(error)));
}
