// The shape of every parser of a line-oriented format.
import { HmmstreamError } from '../base/errors.js';
import { MAX_LINE_BYTES } from '../base/limits.js';

export interface PlainLines {
  count: number;
  /** Where the line after them starts. */
  end: number;
}

/**
 * Turns lines into records. A parser throws an HmmstreamError that names the
 * line or record; the stage that drives it adds the file.
 */
export interface LineParser<T> {
  /** Takes one line, without its line end. Returns a record if the line completes one. */
  line(text: string, lineNumber: number): T | undefined;
  /** Takes at once some whole lines from `start` on, or none, that complete no record and earn no note. */
  plainLines?(text: Uint8Array, start: number, end: number): PlainLines;
  /** Called once, after the last line. Returns the record that the end of the input completes. */
  end(): T | undefined;
}

export function lineTooLong(line: number): HmmstreamError {
  return new HmmstreamError('limit', `the line is longer than the limit of ${MAX_LINE_BYTES} bytes`, { line });
}
