// Standard input as a stream, which is opened once and in the way that suits what it is.
import { createReadStream, fstatSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { ReadStream } from 'node:tty';
import { readPipe } from '../../transforms/io/read-pipe.js';

const READ_BYTES = 2 ** 20;

let stream: Readable | undefined;

function open(): Readable {
  const status = process.platform === 'win32' ? undefined : fstatSync(0);
  if (status?.isFIFO() || status?.isSocket()) return readPipe(0);
  if (!status?.isFile()) return process.stdin;
  return createReadStream('', { fd: 0, autoClose: false, highWaterMark: READ_BYTES });
}

export const standardInput = (): Readable => stream ??= open();

export const isTerminalInput = (): boolean => (standardInput() as Partial<ReadStream>).isTTY === true;

/** Whether anything is coming. It takes none of it. */
export function hasStandardInput(): Promise<boolean> {
  const input = standardInput();
  return new Promise((resolve) => {
    if (isTerminalInput()) resolve(false);
    else input.once('readable', () => resolve(input.readableLength > 0)).once('error', () => resolve(false));
  });
}
