// The tables of the kernels that filter a batch for a score a sequence.
import type { Alphabet } from '../../sequences/alphabet.js';
import { alignedBytes } from '../../simd/native.js';

export type KernelName = 'viterbiBounds' | 'bestDomains' | 'forwardBounds' | 'bestDiagonals';

export interface FilterTable {
  kernel: KernelName;
  /** For vectors that run along the model, as wide as those in use. */
  readonly bytes: Uint8Array;
  /**
   * For vectors that run across the sequences, if the kernels in use have that layout. A result is seldom `margin`
   * units above the score that it stands for.
   */
  across?: { bytes: Uint8Array; lanes: number; margin: number };
}

export interface BoundTable extends FilterTable {
  /** For a result of the kernel, a score in thousandths of a bit that the sequence's own cannot exceed. */
  toScore(result: number, sequenceLength: number): number;
}

const CODE_BYTES = 256;
export const TABLE_HEAD_BYTES = 320;

export const parametersOf = ({ buffer, byteOffset }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset + CODE_BYTES, (TABLE_HEAD_BYTES - CODE_BYTES) / 4);

/** A table with its head, as assembly/spans.ts describes it, and `bodyBytes` of zeros. */
export function allocateTable({ codes }: Alphabet, parameters: number[], bodyBytes: number): Uint8Array<ArrayBuffer> {
  const bytes = alignedBytes(TABLE_HEAD_BYTES + bodyBytes);
  bytes.set(codes);
  parametersOf(bytes).set(parameters);
  return bytes;
}

/** The body of a table, as numbers of this type. */
export function bodyOf<Numbers>(
  { buffer, byteOffset, length }: Uint8Array<ArrayBuffer>,
  Type: { new (buffer: ArrayBuffer, offset: number, count: number): Numbers; BYTES_PER_ELEMENT: number },
): Numbers {
  return new Type(buffer, byteOffset + TABLE_HEAD_BYTES, (length - TABLE_HEAD_BYTES) / Type.BYTES_PER_ELEMENT);
}
