// Views and copies of bytes, which may lie in memory that threads share.

export const asBuffer = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

/** To or from shared memory, `set` and `copy` go a word or even a byte at a time, while `fill` copies at full speed. */
export function copyBytes(source: ArrayBufferView, target: ArrayBufferView, at = 0): number {
  const length = Math.min(source.byteLength, target.byteLength - at);
  if (length > 0) asBuffer(target).fill(asBuffer(source).subarray(0, length), at, at + length);
  return length;
}
