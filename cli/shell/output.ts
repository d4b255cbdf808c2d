// Where a command's results go: standard output, or a file that is replaced only once it is whole.
import {
  closeSync, copyFileSync, fchmodSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, type Stats, statSync,
  writeFileSync, accessSync, constants,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Writable } from 'node:stream';
import { asIoError } from '../../lib/base/errors.js';
import { makeWayFor } from './messages.js';
import { onInterrupt } from './signals.js';

/** The name of standard input or output, as a file operand. */
export const STANDARD_STREAM = '-';

/** A Writable that types its failures, and that leaves what it writes to open when it ends. */
function sinkFor(name: string, write: (bytes: Buffer, done: (error?: unknown) => void) => void): Writable {
  const send = (bytes: Buffer, done: (error?: Error) => void): void => {
    const finish = (error?: unknown): void => done(error ? asIoError(error, 'write', name) : undefined);
    try {
      write(bytes, finish);
    } catch (error) {
      finish(error);
    }
  };
  return new Writable({
    write: (bytes: Buffer, _encoding, done) => send(bytes, done),
    writev: (chunks, done) => send(Buffer.concat(chunks.map(({ chunk }) => chunk as Buffer)), done),
  });
}

function descriptorSink(path: string, descriptor: number): Writable {
  return sinkFor(path, (bytes, done) => {
    writeFileSync(descriptor, bytes);
    done();
  });
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw asIoError(error, 'write', path);
  }
}

async function replaceFile<T>(
  path: string, existing: Stats | undefined, append: boolean, write: (sink: Writable) => Promise<T>,
): Promise<T> {
  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${crypto.randomUUID()}.tmp`);
  const discard = (): void => rmSync(draft, { force: true });
  const release = onInterrupt(discard);
  let descriptor: number | undefined;
  try {
    if (existing) attempt(path, () => accessSync(target, constants.W_OK));
    if (existing && append) attempt(path, () => copyFileSync(target, draft));
    const opened = descriptor = attempt(path, () => openSync(draft, 'a'));
    const result = await write(descriptorSink(path, opened));
    attempt(path, () => {
      if (existing) fchmodSync(opened, existing.mode);
      fsyncSync(opened);
      renameSync(draft, target);
    });
    return result;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
    if (descriptor !== undefined || existing) discard();
    release();
  }
}

/**
 * Gives `write` a sink for `path`, or for standard output if that is `-` or undefined.
 * A file changes only when `write` succeeds. Nest calls to write several files.
 */
export async function withOutput<T>(
  path: string | undefined, write: (sink: Writable) => Promise<T>, { append = false } = {},
): Promise<T> {
  if (path === undefined || path === STANDARD_STREAM) {
    return write(sinkFor('standard output', (bytes, done) => {
      makeWayFor(bytes);
      process.stdout.write(bytes, done);
    }));
  }
  const existing = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
  if (!existing || existing.isFile()) return replaceFile(path, existing, append, write);
  // A device or a named pipe cannot be replaced.
  const descriptor = attempt(path, () => openSync(path, 'w'));
  try {
    return await write(descriptorSink(path, descriptor));
  } finally {
    closeSync(descriptor);
  }
}
