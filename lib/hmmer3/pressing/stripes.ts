// What the two tables of a pressed library share: rows of scores striped over 16-byte vectors (Farrar 2007), and texts.
import { printable } from '../../base/text.js';
import type { FieldWriter } from '../../formats/models/binary-fields.js';

export const VECTOR_BYTES = 16;
/** The length model that is stored. A search sets its own for each sequence. */
export const STORED_LENGTH = 400;

export function vectorsPerRow(length: number, lanes: number): number {
  return Math.max(2, Math.ceil(length / lanes));
}

/** A value per node: that of node k, counted from 1, is `values[start + (k − 1) × step]`. */
export interface Row {
  values: ArrayLike<number>;
  start: number;
  step: number;
}

type Lanes = Uint8Array | Int16Array | Float32Array;

/**
 * Stripes rows of `length` nodes into `output` from vector `first` on, a vector of each row in turn. Lane z of a row's
 * vector q belongs to node 1 + q + z × (vectors per row). A lane without a value keeps what it held.
 */
export function stripe(output: Lanes, first: number, length: number, rows: readonly Row[]): void {
  const lanes = VECTOR_BYTES / output.BYTES_PER_ELEMENT;
  const vectors = vectorsPerRow(length, lanes);
  rows.forEach(({ values, start, step }, row) => {
    for (let vector = 0; vector < vectors; vector++) {
      let to = (first + vector * rows.length + row) * lanes;
      for (let node = vector; node < length; node += vectors, to++) {
        const from = start + node * step;
        if (from >= 0) output[to] = values[from];
      }
    }
  });
}

/** Unlike in a binary model, the length does not count the NUL. */
export function writeText(fields: FieldWriter, text = ''): void {
  const bytes = Buffer.from(`${printable(text)}\0`);
  fields.integers([bytes.length - 1]);
  if (text) fields.bytes(bytes);
}
