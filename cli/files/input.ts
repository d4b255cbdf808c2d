// Finds and opens the files that a command reads.
import { createReadStream, existsSync, openSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Readable } from 'node:stream';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import { usageError } from '../flags/flags.js';
import { STANDARD_STREAM } from './output.js';
import { standardInput } from './standard-input.js';

const READ_BYTES = 256 * 1024;
/** A file this small is read at once, in less time than a file stream takes to set up. */
const SMALL_FILE_BYTES = 2 ** 20;

function streamOf(bytes: Buffer): Readable {
  const stream = new Readable();
  stream.push(bytes);
  stream.push(null);
  return stream;
}

/** The path as given if it exists; otherwise the first match in the folders that the environment variable lists. */
export function findFile(path: string, variable: 'HMMERDB' | 'BLASTDB'): string {
  if (path === STANDARD_STREAM || existsSync(path)) return path;
  const folders = process.env[variable]?.split(delimiter).filter(Boolean) ?? [];
  return folders.map((folder) => join(folder, path)).find(existsSync) ?? path;
}

/** What messages call an input. */
export function inputName(path: string): string {
  return path === STANDARD_STREAM ? 'standard input' : path;
}

/** Opens a file, or standard input for `-`. A file that cannot be read fails here, before any output. */
export function openInput(path: string): Readable {
  if (path === STANDARD_STREAM) return standardInput();
  try {
    const status = statSync(path);
    if (status.isDirectory()) throw new HmmstreamError('io', 'this is a directory, not a file', { file: path });
    if (status.isFile() && status.size <= SMALL_FILE_BYTES) return streamOf(readFileSync(path));
    return createReadStream(path, { fd: openSync(path, 'r'), highWaterMark: READ_BYTES });
  } catch (error) {
    throw asIoError(error, 'read', path);
  }
}

export function refuseSharedStandardInput(paths: readonly (string | undefined)[]): void {
  if (paths.filter((path) => path === STANDARD_STREAM).length > 1) {
    throw usageError('only one input can come from standard input; name a file for the other');
  }
}
