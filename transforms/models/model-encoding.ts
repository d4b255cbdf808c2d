// Looks at the start of a file to tell whether it holds models, and in which encoding.
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import { detectModelEncoding } from '../../lib/formats/models/detect.js';
import { isInComments, type ModelEncoding, modelEncoding } from '../../lib/formats/models/signature.js';
import { createStage } from '../core/stage.js';
import { readBytes } from '../io/read-bytes.js';
import { firstRecord, readFrom } from '../io/read-from.js';

const GLANCE_BYTES = 512;

/** Up to `length` bytes of a file, from `position` on. */
export function peek(path: string, position: number, length: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
  } finally {
    closeSync(descriptor);
  }
}

/** The encoding of a model file, under any compression. It fails for any other file. */
export function modelFileEncoding(path: string): Promise<ModelEncoding> {
  const reader = (): ReturnType<typeof readBytes> => readBytes<ModelEncoding>((head, ended) => {
    const encoding = detectModelEncoding(head, ended);
    return encoding && [createStage<Buffer, ModelEncoding>({ bytesIn: true, transform: () => [encoding] })];
  }, path);
  return firstRecord(readFrom([{ file: path, open: () => createReadStream(path), reader }]));
}

/** False also for a file that cannot be read. A plain file is judged at a glance, since every search asks. */
export async function holdsModels(path: string): Promise<boolean> {
  try {
    const head = peek(path, 0, GLANCE_BYTES);
    if (modelEncoding(head)) return true;
    if (/^[\t-\r -~]{16}/.test(head.toString('latin1', 0, 16)) && !isInComments(head)) return false;
    return Boolean(await modelFileEncoding(path));
  } catch (error) {
    if (asIoError(error, 'read') instanceof HmmstreamError) return false;
    throw error;
  }
}
