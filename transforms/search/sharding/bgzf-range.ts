// A range of FASTA in BGZF (SAM specification, §4.1), as a BGZF stream of its own that the usual readers inflate.
// Only the blocks at its two ends are inflated here, to find the headers at which it is cut.
import { gunzipSync, gzipSync } from 'node:zlib';
import { HmmstreamError } from '../../../lib/base/errors.js';
import { findHeader, isLineEnd } from '../../../lib/formats/sequences/fasta-cuts.js';
import { BGZF_BLOCK, isBgzf } from '../../../lib/formats/signatures.js';
import { BLOCK_HEADER_BYTES, LARGEST_BLOCK, SMALLEST_BLOCK } from '../../io/compression/bgzf.js';
import { readAt, readChunks } from '../../io/file-bytes.js';

export interface BgzfFile {
  path: string;
  size: number;
}

/** Its place in the file, and its text. */
interface Block {
  start: number;
  end: number;
  text: Buffer;
}

interface Cut extends Block {
  /** Where a header starts in the text. */
  at: number;
}

const GZIP_HEADER_BYTES = 10;
/** A block's header, up to its size. */
const HEADER = Buffer.from('1f8b08040000000000ff060042430200', 'hex');

/** The blocks that start at `from` or later. */
export async function* blocksFrom({ path, size }: BgzfFile, from: number): AsyncGenerator<Block> {
  if (from > size - SMALLEST_BLOCK) return;
  const room = LARGEST_BLOCK + BLOCK_HEADER_BYTES;
  const skipped = (await readAt(path, from, room)).toString('latin1').search(BGZF_BLOCK);
  for (let start = from + Math.max(skipped, 0), end; start < size; start = end) {
    const bytes = await readAt(path, start, room);
    let text: Buffer;
    try {
      if (!isBgzf(bytes)) throw new Error('no block starts here; compress the whole file with bgzip');
      end = start + bytes.readUInt16LE(HEADER.length) + 1;
      text = gunzipSync(bytes.subarray(0, end - start), { maxOutputLength: LARGEST_BLOCK });
    } catch (error) {
      const reason = `the BGZF data is corrupt at byte ${start} or soon after (${(error as Error).message})`;
      throw new HmmstreamError('format', reason, { file: path }, error);
    }
    yield { start, end, text };
  }
}

/** The first header whose line end is in a block that starts from `from` up to `to`. */
async function findCut(file: BgzfFile, from: number, to: number): Promise<Cut | undefined> {
  let previous: Buffer = Buffer.alloc(1);
  for await (const block of blocksFrom(file, from)) {
    const found = findHeader(Buffer.concat([previous, block.text]));
    if (found === 1 || (found > 1 && block.start < to)) return { ...block, at: found - 1 };
    if (block.start >= to && (block.text.length > 0 || !isLineEnd(previous[0]))) break;
    if (block.text.length > 0) previous = block.text.subarray(-1);
  }
  return undefined;
}

function asBlock(text: Buffer): Buffer {
  const member = gzipSync(text, { level: 0 }).subarray(GZIP_HEADER_BYTES);
  const block = Buffer.concat([HEADER, Buffer.alloc(2), member]);
  block.writeUInt16LE(block.length - 1, HEADER.length);
  return block;
}

/** The text of a block may not fit one again, so it makes two. */
const asBlocks = (text: Buffer): Buffer =>
  Buffer.concat([text.subarray(0, text.length >> 1), text.subarray(text.length >> 1)].map(asBlock));

/** The records whose preceding line end is in a block that starts from `from` up to `to`, compressed. */
export async function* readBgzfRange(file: BgzfFile, from: number, to: number): AsyncGenerator<Buffer> {
  const first = from === 0 ? { start: -1, end: 0, text: Buffer.alloc(0), at: 0 } : await findCut(file, from, to);
  if (!first) return;
  const last = await findCut(file, to, Infinity);
  if (first.start === last?.start) {
    yield asBlocks(first.text.subarray(first.at, last.at));
  } else {
    yield asBlocks(first.text.subarray(first.at));
    yield* readChunks(file.path, first.end, last?.start);
    if (last) yield asBlocks(last.text.subarray(0, last.at));
  }
  yield asBlock(Buffer.alloc(0));
}
