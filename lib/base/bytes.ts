// Views and copies of bytes, which may lie in memory that threads share.

export const asBuffer = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

export const asDataView = ({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView =>
  new DataView(buffer, byteOffset, byteLength);

/** To or from shared memory, `set` and `copy` go a word or even a byte at a time, while `fill` copies at full speed. */
export function copyBytes(source: ArrayBufferView, target: ArrayBufferView, at = 0): number {
  const length = Math.min(source.byteLength, target.byteLength - at);
  if (length > 0) asBuffer(target).fill(asBuffer(source).subarray(0, length), at, at + length);
  return length;
}

/** Texts or bytes end to end, in a buffer of their own, and the length of each. */
export function joinPieces(pieces: readonly (string | Uint8Array)[]): { bytes: Buffer; lengths: number[] } {
  const lengths = pieces.map((piece) => (typeof piece === 'string' ? Buffer.byteLength(piece) : piece.length));
  const bytes = Buffer.allocUnsafeSlow(lengths.reduce((sum, length) => sum + length, 0));
  for (let place = 0, at = 0; place < pieces.length; at += lengths[place++]) {
    const piece = pieces[place];
    if (typeof piece === 'string') bytes.write(piece, at);
    else bytes.set(piece, at);
  }
  return { bytes, lengths };
}
