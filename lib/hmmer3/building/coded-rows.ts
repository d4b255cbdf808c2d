// The rows of an alignment as symbol numbers: the standard residues, the gap, the degenerate residues, `*` and `~`.
import type { AlignmentRow } from '../../alignment/alignment.js';
import { HmmstreamError } from '../../base/errors.js';
import type { Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';
import { type Cells, GAP } from '../../training/rows.js';

const FIRST_LETTER = 'A'.charCodeAt(0);

/** `~`: a place where the row is not known. */
export const missingCode = ({ symbols }: Hmmer3Alphabet): number => symbols.length - 1;
/** X, or N. */
export const unknownCode = ({ symbols }: Hmmer3Alphabet): number => symbols.length - 3;

/** 1 for each symbol number that is a residue, standard or degenerate. */
export function residueFlags({ members }: Hmmer3Alphabet): Uint8Array {
  return Uint8Array.from(members, ({ length }) => Number(length > 0));
}

/** Any character can be read as the unknown residue; these few may be. */
function foreignCharacters(alphabet: Hmmer3Alphabet): RegExp {
  return alphabet.name === 'amino' ? /[^A-Z\-._ *~]/i : /[^ACGTURYMKSWHBVDNXI\-._ *~]/i;
}

export function checkRow({ name, text }: AlignmentRow, alphabet: Hmmer3Alphabet): void {
  const refuse = (reason: string): never => {
    throw new HmmstreamError('format', reason, { record: name });
  };
  const foreign = text.search(foreignCharacters(alphabet));
  const noun = alphabet.name === 'amino' ? 'protein' : alphabet.name.toUpperCase();
  if (foreign >= 0) refuse(`"${text[foreign]}" in column ${foreign + 1} is no symbol of ${noun}`);
  const inner = text.includes('~') && /[^~]~+(?=[^~])/.exec(text);
  if (inner) refuse(`"~" in column ${inner.index + 2} marks missing data, which can only be at the ends of a row`);
}

export function encodeRow(text: string, { codes }: Hmmer3Alphabet): Uint8Array {
  const row = Buffer.from(text.replaceAll(' ', '-'), 'latin1');
  for (let column = 0; column < row.length; column++) row[column] = codes[row[column]];
  return row;
}

export function decodeRow(row: Uint8Array, { symbols }: Hmmer3Alphabet): string {
  const text = Buffer.allocUnsafe(row.length);
  for (let column = 0; column < row.length; column++) text[column] = symbols.charCodeAt(row[column]);
  return text.toString('latin1');
}

/** The first column with a residue, and the one after the last. Both are the row's length if there is none. */
export function residueSpan(row: Uint8Array, isResidue: Uint8Array): [start: number, end: number] {
  let start = 0;
  let end = row.length;
  while (start < end && !isResidue[row[start]]) start++;
  while (end > start && !isResidue[row[end - 1]]) end--;
  return [start, end];
}

/** A symbol as weights and clusters see it: only standard residues count. */
export function standardCell(code: number, { size }: Hmmer3Alphabet): number {
  return code < size ? FIRST_LETTER + code : GAP;
}

export function standardCells(row: Uint8Array, alphabet: Hmmer3Alphabet, columns?: readonly number[]): Cells {
  const cells = Buffer.allocUnsafe(columns?.length ?? row.length);
  let length = 0;
  for (let place = 0; place < cells.length; place++) {
    cells[place] = standardCell(row[columns ? columns[place] : place], alphabet);
    if (cells[place] !== GAP) length++;
  }
  return { cells, length };
}

/** The one-at-a-time hash (Jenkins 1997) of all the symbol numbers, by which a model knows its alignment again. */
export function checksumOf(rows: Iterable<Uint8Array>): number {
  let hash = 0;
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) {
      hash = Math.imul(hash + row[column], 1025);
      hash ^= hash >>> 6;
    }
  }
  hash = Math.imul(hash, 9);
  return Math.imul(hash ^ (hash >>> 11), 32769) >>> 0;
}
