// The shape of every parser of a line-oriented format.

/**
 * Turns lines into records. A parser throws an HmmstreamError that names the
 * line or record; the stage that drives it adds the file.
 */
export interface LineParser<T> {
  /** Takes one line, without its line end. Returns a record if the line completes one. */
  line(text: string, lineNumber: number): T | undefined;
  /** Called once, after the last line. Returns the record that the end of the input completes. */
  end(): T | undefined;
}

/** A copy of a piece of a line. The piece itself would keep alive the whole chunk of input it was cut from. */
export function detach(text: string): string {
  return Buffer.from(text).toString();
}
