// Cuts text after a line end, and gives it as UTF-8 with line feeds, whatever its line ends and be it Latin-1.
import { isUtf8 } from 'node:buffer';
import type { Duplex } from 'node:stream';
import { MAX_LINE_BYTES } from '../../lib/base/limits.js';
import { lineTooLong } from '../../lib/formats/line-parser.js';
import { decodeText } from '../../lib/sequences/batch.js';
import { createStage } from '../core/stage.js';

const LF = 10, CR = 13;
/** A huge chunk is taken in pieces, so that it never has to be one string. */
const PIECE_BYTES = 2 ** 20;
/** A much longer string gets pages of its own from the system, which costs more than searching it. */
const SHORT_STRING_BYTES = 2 ** 15;

export function toUtf8WithLineFeeds(lines: Buffer): Buffer {
  const valid = isUtf8(lines);
  if (valid && !lines.includes(CR)) return lines;
  const raw = lines.toString('latin1').replace(/\r\n?/g, '\n');
  if (valid) return Buffer.from(raw, 'latin1');
  return Buffer.from(raw.split('\n').map((line) => decodeText(Buffer.from(line, 'latin1'))).join('\n'));
}

/** Searching a string is several times cheaper, for each find, than searching a Buffer. */
function countLines(lines: Buffer): number {
  let count = 0;
  for (let start = 0; start < lines.length; start += SHORT_STRING_BYTES) {
    const text = lines.toString('latin1', start, start + SHORT_STRING_BYTES);
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  }
  return count;
}

/** Holding back an unfinished line lets each be decoded alone, and spares a parser from rescanning a long one. */
export function wholeLines(): Duplex {
  let held: Buffer[] = [];
  let heldBytes = 0;
  let lineCount = 0;
  // Only an error needs the count, so it lags a block behind, and a small file is never counted.
  let uncounted: Buffer = Buffer.alloc(0);
  let afterReturn = false;
  const release = (last: Buffer): Buffer => {
    const lines = toUtf8WithLineFeeds(heldBytes > 0 ? Buffer.concat([...held, last]) : last);
    held = [];
    heldBytes = 0;
    lineCount += countLines(uncounted);
    uncounted = lines;
    return lines;
  };
  return createStage<Buffer, Uint8Array>({
    bytesIn: true,
    bytesOut: true,
    * transform(input) {
      for (let at = 0; at < input.length; at += PIECE_BYTES) {
        const piece = input.subarray(afterReturn && input[at] === LF ? at + 1 : at, at + PIECE_BYTES);
        afterReturn = piece.at(-1) === CR;
        const end = Math.max(piece.lastIndexOf(LF), piece.lastIndexOf(CR)) + 1;
        // Only the line that was held back is copied.
        const joined = heldBytes > 0 ? piece.indexOf(LF) + 1 : 0;
        if (joined > 0) yield release(piece.subarray(0, joined));
        if (end > joined) yield release(piece.subarray(joined, end));
        held.push(piece.subarray(end));
        heldBytes += piece.length - end;
        if (heldBytes > MAX_LINE_BYTES) throw lineTooLong(lineCount + countLines(uncounted) + 1);
      }
    },
    flush: () => (heldBytes > 0 ? [release(Buffer.of(LF))] : []),
  });
}
