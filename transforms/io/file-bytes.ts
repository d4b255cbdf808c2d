// Reading a file at chosen positions.
import { createHash } from 'node:crypto';
import { open, stat } from 'node:fs/promises';
import { asIoError } from '../../lib/base/errors.js';
import type { Fingerprint } from '../../lib/sharding/part.js';

export const CHUNK_BYTES = 256 * 1024;
const SAMPLES = 8;
const SAMPLE_BYTES = 4096;

/** `length` bytes from `start`, or as many as there are. No descriptor stays open. */
export async function readAt(path: string, start: number, length: number): Promise<Buffer> {
  try {
    const file = await open(path);
    try {
      const bytes = Buffer.allocUnsafe(length);
      let filled = 0;
      for (let got = 1; got > 0 && filled < length; filled += got) {
        got = (await file.read(bytes, filled, length - filled, start + filled)).bytesRead;
      }
      return bytes.subarray(0, filled);
    } finally {
      await file.close();
    }
  } catch (error) {
    throw asIoError(error, 'read', path);
  }
}

/** The bytes from `start` up to `end` or the end of the file. */
export async function* readChunks(path: string, start: number, end = Infinity): AsyncGenerator<Buffer> {
  for (let at = start; at < end; at += CHUNK_BYTES) {
    const chunk = await readAt(path, at, Math.min(CHUNK_BYTES, end - at));
    if (chunk.length === 0) return;
    yield chunk;
  }
}

/** The lines from `start` up to `end`, a chunk's worth at a time. Each must end in a line feed. */
export async function* readLinesAt(path: string, start: number, end?: number): AsyncGenerator<string[]> {
  let held: Buffer[] = [];
  for await (const chunk of readChunks(path, start, end)) {
    const last = chunk.lastIndexOf('\n');
    if (last >= 0) {
      yield Buffer.concat([...held, chunk.subarray(0, last)]).toString().split('\n');
      held = [];
    }
    held.push(chunk.subarray(last + 1));
  }
}

/** Undefined for a pipe. */
export async function fileSize(path: string): Promise<number | undefined> {
  const status = await stat(path).catch((error: unknown) => Promise.reject(asIoError(error, 'read', path)));
  return status.isFile() ? status.size : undefined;
}

/** The size, and a hash of evenly spaced samples from the first bytes to the last. Copies of a file agree. */
export async function fingerprint(path: string): Promise<Fingerprint> {
  const size = await fileSize(path);
  if (size === undefined) return {};
  const hash = createHash('sha256');
  const step = Math.max(size - SAMPLE_BYTES, 0) / (SAMPLES - 1);
  const starts = new Set(Array.from({ length: SAMPLES }, (_, sample) => Math.round(sample * step)));
  for (const start of starts) hash.update(await readAt(path, start, SAMPLE_BYTES));
  return { size, sample: hash.digest('hex') };
}
