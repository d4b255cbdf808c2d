// Drives a line parser: any line ends, and each line in UTF-8 or else Latin-1.
import type { Duplex, TransformCallback } from 'node:stream';
import split from 'split2';
import { detectFormat, type Format } from '../../lib/formats/detect.js';
import type { LineParser } from '../../lib/formats/line-parser.js';
import type { Stage } from '../core/stage.js';
import { readBytes } from './read-bytes.js';
import { wholeLines } from './whole-lines.js';

const LF = 10;
/** A parser that takes plain lines is asked again after so many bytes of others. */
const LINE_BY_LINE_BYTES = 2 ** 12;

/** The stages from decoded bytes to the parser's records. */
export function lineStages<T>(parser: LineParser<T>): Duplex[] {
  let lineNumber = 0;
  const parseLine = (text: string): T | undefined => parser.line(text, ++lineNumber);
  const splitter = split('\n', parseLine, { readableHighWaterMark: 1 });
  const splitLines = splitter._transform.bind(splitter);
  splitter._transform = (text: Buffer, encoding, done): void => {
    let error: Error | null | undefined;
    for (let start = 0, end; start < text.length && !error; start = end) {
      // The last line is left, since only a line can give a record.
      const plain = parser.plainLines?.(text, start, text.lastIndexOf(LF, -2) + 1);
      lineNumber += plain?.count ?? 0;
      end = (plain && text.indexOf(LF, plain.end + LINE_BY_LINE_BYTES) + 1) || text.length;
      splitLines(text.subarray(plain?.end ?? start, end), encoding, (thrown) => error = thrown);
    }
    done(error);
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
