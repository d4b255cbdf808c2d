// Where a command's results go. A path means what it means to open(2), but a file changes only once it is whole.
import { accessSync, closeSync, constants, fstatSync, open, type Stats, statSync, writeSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { promisify } from 'node:util';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import { type Destination, destinationOf } from './destination.js';
import { checkWritable, createDraft, extendWith, replaceWith } from './drafts.js';
import { lock } from './run-files.js';
import { expectFile, senderTo, withSink } from './sinks.js';

/** The name of standard input or output, as a file operand. */
export const STANDARD_STREAM = '-';

export interface OutputOptions {
  append?: boolean;
  /** Wraps the step that changes a file. No other command that appends, or has this option, changes it meanwhile. */
  exclusively?(publish: () => Promise<void>): Promise<void>;
}

type Write<T> = (sink: Writable) => Promise<T>;

/** The files that have a draft. Of two outputs to one file, the later would replace the earlier. */
const drafted = new Set<string>();

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw asIoError(error, 'write', path);
  }
}

const failing = (path: string) => (error: unknown): never => {
  throw asIoError(error, 'write', path);
};

function locate(path: string | undefined): Destination {
  if (path === undefined || path === STANDARD_STREAM) return { kind: 'descriptor', descriptor: 1 };
  return attempt(path, () => destinationOf(path));
}

/** Whether an output is standard output, under any of its names. */
export function isStandardOutput(path: string | undefined): boolean {
  const destination = locate(path);
  return destination.kind === 'descriptor' && destination.descriptor === 1;
}

/** The file that an output would replace or add to, if there is one. */
export function storedFile(path: string): Stats | undefined {
  const destination = locate(path);
  return destination.kind === 'file' ? destination.status : undefined;
}

function refuseUnwritable(path: string, destination: Destination, { append = false }: OutputOptions): void {
  if (destination.kind === 'null') return;
  attempt(path, () => {
    if (destination.kind === 'descriptor') {
      // An empty write fails if the descriptor is only for reading. To a socket, it would be a message.
      const { descriptor } = destination;
      if (descriptor !== 1 && !fstatSync(descriptor).isSocket()) writeSync(descriptor, Buffer.alloc(0));
    } else if (destination.kind === 'file' || statSync(destination.path).isDirectory()) {
      checkWritable(destination.path, append);
    } else {
      accessSync(destination.path, constants.W_OK);
    }
  });
}

/**
 * For an output that is opened only after work has been done: refuses it now if it cannot be written, and keeps the
 * work going for its sake if the readers of other outputs leave.
 */
export function checkOutput(path: string, options: OutputOptions = {}): void {
  const destination = locate(path);
  refuseUnwritable(path, destination, options);
  if (destination.kind === 'file') expectFile();
}

async function writeFile<T>(name: string, path: string, write: Write<T>, options: OutputOptions): Promise<T> {
  const { append, exclusively } = options;
  if (drafted.has(path)) throw new HmmstreamError('usage', `two outputs cannot both go to ${name}`);
  const draft = attempt(name, () => createDraft(path));
  drafted.add(path);
  try {
    const result = await withSink(name, senderTo(draft.descriptor), write);
    const held = append || exclusively ? await lock(path) : undefined;
    const publish = (): Promise<void> =>
      (append ? extendWith(path, draft, held !== undefined) : replaceWith(path, draft)).catch(failing(name));
    await (exclusively ? exclusively(publish) : publish()).finally(() => held?.discard());
    return result;
  } finally {
    drafted.delete(path);
    draft.discard();
  }
}

async function writeStream<T>(name: string, path: string, write: Write<T>): Promise<T> {
  // A named pipe opens only once it has a reader, and signals must be heard until then.
  const descriptor = await promisify(open)(path, 'a').catch(failing(name));
  try {
    return await withSink(name, senderTo(descriptor), write);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Gives `write` a sink for `path`, or for standard output if that is `-` or undefined. A file changes only when
 * `write` succeeds. To write several outputs, nest calls, and write to none before all are open: an output whose
 * reader leaves then drops its bytes, and the others are finished.
 */
export async function withOutput<T>(
  path: string | undefined, write: Write<T>, options: OutputOptions = {},
): Promise<T> {
  if (path === undefined || path === STANDARD_STREAM) return withSink('standard output', senderTo(1), write);
  const destination = locate(path);
  refuseUnwritable(path, destination, options);
  if (destination.kind === 'descriptor') return withSink(path, senderTo(destination.descriptor), write);
  if (destination.kind === 'null') return withSink(path, () => {}, write);
  if (destination.kind === 'stream') return writeStream(path, destination.path, write);
  return writeFile(path, destination.path, write, options);
}

/** As `withOutput`, with a sink for each of the paths. */
export function withOutputs<T>(
  paths: readonly (string | undefined)[], write: (sinks: Writable[]) => Promise<T>,
): Promise<T> {
  if (paths.length === 0) return write([]);
  return withOutput(paths[0], (first) => withOutputs(paths.slice(1), (others) => write([first, ...others])));
}
