// Where FASTA can be cut so that the parts are read alone as they would be together: at a ">" after a line end.
import { detectFormat, type Format } from '../detect.js';
import { unicodeEncoding, UTF8_MARK_BYTES } from '../signatures.js';

const LF = 10, CR = 13, GREATER = 62;

export const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/** The first ">" at `from` or later that follows a line end within the text, or −1. */
export function findHeader(text: Buffer, from = 0): number {
  let at = text.indexOf(GREATER, Math.max(from, 1));
  while (at > 0 && !isLineEnd(text[at - 1])) at = text.indexOf(GREATER, at + 1);
  return at;
}

/** The last such ">", or −1. */
export function findLastHeader(text: Buffer): number {
  let at = text.lastIndexOf(GREATER);
  while (at > 0 && !isLineEnd(text[at - 1])) at = text.lastIndexOf(GREATER, at - 1);
  return at > 0 ? at : -1;
}

/** A header that no other format, encoding or compression can start with. NBRF's has a ";" after two characters. */
const PLAIN_START = /^>(?!>|..;)[^\0\r\n]*[\r\n]/;
const PLAIN_BYTES = 2 ** 9;

/** True of nearly all FASTA, and much quicker than to rule out every other kind of file. */
export const isPlainlyFasta = (head: Buffer, format: Format = 'fasta'): boolean =>
  format === 'fasta' && PLAIN_START.test(head.toString('latin1', 0, PLAIN_BYTES));

/** Where the first header starts, if this is the start of FASTA in an encoding that can be cut at any line end. */
export function firstHeader(head: Buffer, format?: Format): number | undefined {
  if (isPlainlyFasta(head, format)) return 0;
  const encoding = unicodeEncoding(head);
  if (encoding?.startsWith('utf-16')) return undefined;
  const mark = encoding ? UTF8_MARK_BYTES : 0;
  if (detectFormat(head.subarray(mark), false, format) !== 'fasta') return undefined;
  const found = /(?:^|[\r\n])[ \t]*>/.exec(head.toString('latin1', mark));
  return found ? mark + found.index + found[0].length - 1 : undefined;
}
