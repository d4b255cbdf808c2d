// Buffers that threads share. V8 does not count them, so it would let gigabytes of dead ones lie; they are used again.

const SMALLEST_BYTES = 2 ** 16;
/** From this size on, a larger buffer will do: chromosomes differ, and there is no room for one of each size. */
const LARGE_BYTES = 2 ** 23;

const users = new WeakMap<ArrayBufferLike, number>();
let spare: SharedArrayBuffer[] = [];

/** So many bytes, which may hold anything. The caller is their one user. */
export function borrow(bytes: number): Buffer {
  const size = Math.max(2 ** Math.ceil(Math.log2(bytes)), SMALLEST_BYTES);
  const most = size < LARGE_BYTES ? size : Infinity;
  const place = spare.findLastIndex(({ byteLength }) => byteLength >= size && byteLength <= most);
  const buffer = place < 0 ? new SharedArrayBuffer(size) : spare.splice(place, 1)[0];
  users.set(buffer, 1);
  return Buffer.from(buffer, 0, bytes);
}

export const isBorrowed = ({ buffer }: ArrayBufferView): boolean => users.has(buffer);

/** Counts one more user of the buffer that the view lies in. This and `release` ignore any other memory. */
export function retain<View extends ArrayBufferView>(view: View): View {
  const count = users.get(view.buffer);
  if (count) users.set(view.buffer, count + 1);
  return view;
}

/** A user that fails need not call it, and must not while a task may still read the bytes. */
export function release({ buffer }: ArrayBufferView): void {
  const count = users.get(buffer);
  if (count) users.set(buffer, count - 1);
  if (count !== 1) return;
  users.delete(buffer);
  spare.push(buffer as SharedArrayBuffer);
}

export function dropSpareMemory(): void {
  spare = [];
}
