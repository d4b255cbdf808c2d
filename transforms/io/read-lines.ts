// Drives a line parser: any line ends, and each line in UTF-8 or else Latin-1.
import type { Duplex, TransformCallback } from 'node:stream';
import split from 'split2';
import { detectFormat, type Format } from '../../lib/formats/detect.js';
import type { LineParser } from '../../lib/formats/line-parser.js';
import type { Stage } from '../core/stage.js';
import { readBytes } from './read-bytes.js';
import { wholeLines } from './whole-lines.js';

/** The stages from decoded bytes to the parser's records. */
export function lineStages<T>(parser: LineParser<T>): Duplex[] {
  let lineNumber = 0;
  const parseLine = (text: string): T | undefined => parser.line(text, ++lineNumber);
  const splitter = split('\n', parseLine, { readableHighWaterMark: 1 });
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
