// Drives a line parser: any line ends, and each line in UTF-8 or else Latin-1.
import { isUtf8 } from 'node:buffer';
import type { Duplex, TransformCallback } from 'node:stream';
import split from 'split2';
import { HmmstreamError } from '../../lib/errors.js';
import { detectFormat, type Format } from '../../lib/formats/detect.js';
import type { LineParser } from '../../lib/formats/line-parser.js';
import { MAX_LINE_BYTES } from '../../lib/limits.js';
import { decodeText } from '../../lib/sequences/batch.js';
import { createStage, type Stage } from '../core/stage.js';
import { readBytes } from './read-bytes.js';

const LF = 10, CR = 13;

function toUtf8WithLineFeeds(lines: Buffer): Buffer | string {
  const valid = isUtf8(lines);
  if (valid && !lines.includes(CR)) return lines;
  if (valid) return lines.toString().replace(/\r\n?/g, '\n');
  return lines.toString('latin1').split(/\r\n?|\n/).map((line) => decodeText(Buffer.from(line, 'latin1'))).join('\n');
}

/** Passes on whole lines only. That lets each be decoded alone, and spares split2 from rescanning a long one. */
function wholeLines(): Duplex {
  let held: Buffer[] = [];
  let heldBytes = 0;
  let afterReturn = false;
  return createStage<Buffer, Uint8Array>({
    bytesIn: true,
    bytesOut: true,
    * transform(input) {
      const chunk = afterReturn && input[0] === LF ? input.subarray(1) : input;
      afterReturn = input.at(-1) === CR;
      const end = Math.max(chunk.lastIndexOf(LF), chunk.lastIndexOf(CR)) + 1;
      if (end > 0) {
        yield toUtf8WithLineFeeds(Buffer.concat([...held, chunk.subarray(0, end)]));
        held = [];
        heldBytes = 0;
      }
      held.push(chunk.subarray(end));
      heldBytes += chunk.length - end;
      // Only split2 knows the line's number, so it is the one to refuse it.
      if (heldBytes > MAX_LINE_BYTES) yield Buffer.concat(held.splice(0)).toString('latin1');
    },
    flush: () => (heldBytes > 0 ? [toUtf8WithLineFeeds(Buffer.concat([...held, Buffer.of(LF)]))] : []),
  });
}

/** The stages from decoded bytes to the parser's records. */
export function lineStages<T>(parser: LineParser<T>): Duplex[] {
  let lineNumber = 0;
  const parseLine = (text: string): T | undefined => parser.line(text, ++lineNumber);
  const splitter = split('\n', parseLine, { maxLength: MAX_LINE_BYTES, readableHighWaterMark: 1 });
  const splitChunk = splitter._transform.bind(splitter);
  splitter._transform = (chunk: Buffer, encoding: BufferEncoding, done: TransformCallback): void => {
    splitChunk(chunk, encoding, (error) => {
      if (error?.message !== 'maximum buffer reached') return done(error);
      const reason = `the line is longer than the limit of ${MAX_LINE_BYTES} bytes`;
      done(new HmmstreamError('limit', reason, { line: lineNumber + 1 }));
    });
  };
  splitter._flush = (done: TransformCallback): void => {
    let last: T | undefined;
    try {
      last = parser.end();
    } catch (error) {
      return done(error as Error);
    }
    done(null, last);
  };
  return [wholeLines(), splitter];
}

/**
 * Bytes to the records of a sequence or alignment file. `createParser` is given `format`, or else the one that the
 * content shows (`fasta` for aligned FASTA and for blank input), and may throw to refuse it.
 */
export function readLines<T>(
  createParser: (format: Format) => LineParser<T>, { file, format }: { file?: string; format?: Format } = {},
): Stage<Uint8Array, T> {
  return readBytes((head, ended) => {
    const found = detectFormat(head, ended, format);
    return found && lineStages(createParser(found));
  }, file);
}
