// The small files that a build can be given: priors, null models and substitution matrices.
import { HmmstreamError } from '../base/errors.js';

/** The content of a small text file, and what errors call it. */
export interface TextFile {
  text: string;
  file?: string;
}

export interface Line {
  text: string;
  /** Counted from 1. */
  line: number;
}

export function checkTextFile(option: string, value: TextFile | undefined): void {
  if (value === undefined || typeof value.text === 'string') return;
  throw new HmmstreamError('usage', `${option} must be an object whose text is the content of the file`);
}

/** Without the white space at their ends. */
export function linesOf({ text }: TextFile): Line[] {
  return text.split(/\r\n?|\n/).map((whole, index) => ({ text: whole.trim(), line: index + 1 }));
}
