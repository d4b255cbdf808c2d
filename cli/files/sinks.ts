// The Writables behind a command's outputs. One whose reader leaves stops the work only if no other still wants it.
import { fstatSync, write, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { promisify } from 'node:util';
import { asIoError } from '../../lib/base/errors.js';
import { makeWayFor } from '../process/messages.js';

/** Writes all of the bytes. */
export type Send = (bytes: Buffer) => Promise<void> | void;

/** Ends a command whose outputs are all pipes that their readers have closed. */
export class NoReaderLeft extends Error {}

const FULL_PIPE_PAUSE_MS = 5;

/** The open outputs that are files, or still have a reader. */
const wanted = new Set<Send>();
let isFileExpected = false;

/** Says that a file will be opened later, so that the work goes on whichever readers leave. */
export function expectFile(): void {
  isFileExpected = true;
}

/** Some programs give their children sockets for pipes, and those are reset. */
export function isBrokenPipe(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET'].includes((error as NodeJS.ErrnoException).code ?? '');
}

async function sendToPipe(descriptor: number, bytes: Buffer): Promise<void> {
  for (let sent = 0; sent < bytes.length;) {
    try {
      sent += (await promisify(write)(descriptor, bytes, sent)).bytesWritten;
    } catch (error) {
      // Whoever shares the descriptor may have made it non-blocking.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      await new Promise((resume) => setTimeout(resume, FULL_PIPE_PAUSE_MS));
    }
  }
}

function sendToStandardOutput(bytes: Buffer): Promise<void> {
  makeWayFor(bytes);
  return new Promise((done, fail) => process.stdout.write(bytes, (error) => (error ? fail(error) : done())));
}

export function senderTo(descriptor: number): Send {
  // Even for standard output: process.stdout takes a write that filled the disk halfway for a whole one.
  if (fstatSync(descriptor).isFile()) return (bytes) => writeFileSync(descriptor, bytes);
  return (bytes) => (descriptor === 1 ? sendToStandardOutput(bytes) : sendToPipe(descriptor, bytes));
}

/** Gives `use` a Writable that names the output in its failures, and that closes nothing when it ends. */
export async function withSink<T>(name: string, send: Send, use: (sink: Writable) => Promise<T>): Promise<T> {
  const deliver = async (bytes: Buffer): Promise<void> => {
    try {
      if (wanted.has(send)) await send(bytes);
    } catch (error) {
      if (!isBrokenPipe(error)) throw asIoError(error, 'write', name);
      wanted.delete(send);
    }
    if (wanted.size === 0 && !isFileExpected) throw new NoReaderLeft(`${name}: its reader has left`);
  };
  wanted.add(send);
  try {
    return await use(new Writable({
      write: (bytes: Buffer, _encoding, done) => void deliver(bytes).then(() => done(), done),
      writev: (chunks, done) => void deliver(Buffer.concat(chunks.map(({ chunk }) => chunk))).then(() => done(), done),
    }));
  } finally {
    wanted.delete(send);
  }
}
