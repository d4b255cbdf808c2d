// The FASTA records that belong to a range of a file's bytes, in plain text or in BGZF (SAM specification, §4.1).
// A record belongs to the range that holds the line end before its header, so adjoining ranges agree with no index.
import { HmmstreamError } from '../../../lib/base/errors.js';
import type { Format } from '../../../lib/formats/detect.js';
import { findHeader, firstHeader, isLineEnd } from '../../../lib/formats/sequences/fasta-cuts.js';
import { BGZF_BLOCK, compressionOf, isBgzf } from '../../../lib/formats/signatures.js';
import { BLOCK_HEADER_BYTES, inflateRuns, LARGEST_BLOCK, SMALLEST_BLOCK } from '../../io/compression/bgzf.js';
import { CHUNK_BYTES, readAt, readChunks } from '../../io/file-bytes.js';

export interface DivisibleFile {
  path: string;
  isBgzf: boolean;
  /** No range but the first may start before this, so that the first record stays with any lines above it. */
  earliestCut: number;
}

/** Text, and the position in the file of its first byte or of its block. */
interface Piece {
  text: Buffer;
  position: number;
}

const GREATER = 62;

/** The blocks that start at `start` or later. */
async function* bgzfPieces(path: string, start: number, runBytes?: number): AsyncGenerator<Piece> {
  const skipped = (await readAt(path, start, LARGEST_BLOCK + BLOCK_HEADER_BYTES)).toString('latin1').search(BGZF_BLOCK);
  // Either the last block has begun, or there is damage, which the range that holds the block before will meet.
  if (skipped < 0) return;
  let position = start + skipped;
  const runs = inflateRuns(readChunks(path, position), runBytes);
  try {
    let step = await runs.next();
    for (; !step.done; step = await runs.next()) {
      let { text } = step.value;
      for (const { size, textLength } of step.value.blocks) {
        yield { text: text.subarray(0, textLength), position };
        text = text.subarray(textLength);
        position += size;
      }
    }
    if (step.value.length > 0) throw new Error('no block starts here; compress the whole file with bgzip');
  } catch (error) {
    if (error instanceof HmmstreamError) throw error;
    const reason = `the BGZF data is corrupt at byte ${position} or soon after (${(error as Error).message})`;
    throw new HmmstreamError('format', reason, { file: path }, error);
  }
}

/** The text from `start` on, with a piece starting at `end`. */
async function* plainPieces(path: string, start: number, end: number): AsyncGenerator<Piece> {
  let position = start;
  for (const chunks of [readChunks(path, start, end), readChunks(path, end)]) {
    for await (const text of chunks) {
      yield { text, position };
      position += text.length;
    }
  }
}

/** The text of the records that belong to the bytes from `from` up to `to`. */
export async function* readRange(file: DivisibleFile, from: number, to: number): AsyncGenerator<Buffer> {
  const [start, end] = [from, to].map((position) => position && Math.max(position, file.earliestCut));
  if (start === end) return;
  let started = start === 0;
  let previous = { byte: 0, isInside: true };
  const pieces = file.isBgzf ? bgzfPieces(file.path, start) : plainPieces(file.path, start, end);
  for await (const { text, position } of pieces) {
    if (text.length === 0) continue;
    if (text[0] === GREATER && isLineEnd(previous.byte)) {
      if (!previous.isInside) return;
      started = true;
    }
    const isInside = position < end;
    const header = findHeader(text);
    if (!isInside && !started) return;
    if (!isInside && header > 0) return yield text.subarray(0, header);
    if (started || header > 0) yield text.subarray(started ? 0 : header);
    started ||= header > 0;
    previous = { byte: text[text.length - 1], isInside };
  }
}

async function inspect(path: string, size: number, format?: Format): Promise<DivisibleFile | undefined> {
  const head = await readAt(path, 0, CHUNK_BYTES);
  if (!compressionOf(head)) {
    const header = firstHeader(head, format);
    return header === undefined ? undefined : { path, isBgzf: false, earliestCut: header + 1 };
  }
  if (!isBgzf(head) || !isBgzf(await readAt(path, Math.max(size - SMALLEST_BLOCK, 0), SMALLEST_BLOCK))) {
    return undefined;
  }
  let text = Buffer.alloc(0);
  // A block at a time, so that damage further on has no say in how the file is shared.
  for await (const piece of bgzfPieces(path, 0, 1)) {
    text = Buffer.concat([text, piece.text]);
    if (firstHeader(text, format) !== undefined) return { path, isBgzf: true, earliestCut: piece.position + 1 };
    if (text.length >= CHUNK_BYTES) break;
  }
  return undefined;
}

/** Undefined for a file that has to be read from its start. That reading reports whatever is wrong with it. */
export function asDivisible(path: string, size: number, format?: Format): Promise<DivisibleFile | undefined> {
  return inspect(path, size, format).catch((error: HmmstreamError) =>
    (error.kind === 'format' ? undefined : Promise.reject(error)));
}
