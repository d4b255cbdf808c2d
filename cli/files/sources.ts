// The files that a command reads, as streams of records.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import type { Duplex, Readable } from 'node:stream';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import { type Format, FORMATS } from '../../lib/formats/detect.js';
import { BLAST_DATABASE } from '../../lib/formats/signatures.js';
import { readFrom } from '../../transforms/io/read-from.js';
import {
  type SequenceFile, sequenceFiles, type SequenceFilesOptions,
} from '../../transforms/sequences/sequence-files.js';
import { choice, extension, type ParsedFlags, toggle, usageError } from '../flags/flags.js';
import { inputName, openInput, refuseSharedStandardInput } from './input.js';
import { warn } from '../process/messages.js';
import { STANDARD_STREAM } from './output.js';
import { isTerminalInput } from './standard-input.js';

export const INPUT_FLAGS = {
  '--informat': choice(FORMATS, 'sequence file format; by default its content decides'),
  '--strict': extension(toggle('fail on input that would be skipped or reinterpreted')),
};

/** HMMER 3's names for the formats of sequence files. */
const HMMER3_FORMATS: readonly Format[] = [
  'fasta', 'embl', 'uniprot', 'genbank', 'ddbj',
  'stockholm', 'pfam', 'afa', 'a2m', 'psiblast', 'selex', 'clustal', 'phylip', 'phylips',
];

/** The format that HMMER 3 means by the value of `--tformat`, `--qformat` or `--informat`. */
export function hmmer3Format(name: string | undefined): Format | undefined {
  if (name === undefined) return undefined;
  const format = name.toLowerCase().replace(/^clustallike$/, 'clustal') as Format;
  if (HMMER3_FORMATS.includes(format)) return format;
  throw usageError(`"${name}" is not a sequence file format; use one of ${HMMER3_FORMATS.join(', ')}`);
}

export interface SequenceSource {
  /** The batches of every file, in order. Destroying it closes the file being read. */
  batches: Readable;
  /** Bytes as stored, before compression is undone. The total is undefined if any input is a pipe. */
  progress(): { bytesRead: number; totalBytes?: number };
}

function measure(path: string): number | undefined {
  // BLAST names a database by the stem of its files, and only its file of packed bases has no signature.
  const blastDatabase = (): Error => new HmmstreamError('format', BLAST_DATABASE, { file: path });
  if (path.endsWith('.nsq')) throw blastDatabase();
  try {
    accessSync(path, constants.R_OK);
    const status = statSync(path);
    // Opening it gives the error.
    if (status.isDirectory()) openInput(path);
    return status.isFile() ? status.size : undefined;
  } catch (error) {
    const hasBlastIndex = ['pin', 'pal', 'nin', 'nal'].some((suffix) => existsSync(`${path}.${suffix}`));
    throw hasBlastIndex && !existsSync(path) ? blastDatabase() : asIoError(error, 'read', path);
  }
}

/** A command asks several times, and may have thousands of files. */
const sizes = new Map<string, number | undefined>([[STANDARD_STREAM, undefined]]);

/** A file's size when first asked, or undefined for a pipe. It fails if it cannot be read, without opening it. */
export function sizeOf(path: string): number | undefined {
  if (!sizes.has(path)) sizes.set(path, measure(path));
  return sizes.get(path);
}

/** The sequence operands, or standard input if there are none and it is not a terminal. */
export function sequencePaths(operands: readonly string[], usage: string): string[] {
  if (operands.length > 0) return [...operands];
  if (isTerminalInput()) throw usageError(`name a sequence file, or pipe sequences in. Usage: ${usage}`);
  return [STANDARD_STREAM];
}

type Reading = Pick<SequenceFilesOptions, 'engine' | 'alphabet' | 'threads' | 'cds'>;

export function openFiles(files: readonly SequenceFile[], options: SequenceFilesOptions): SequenceSource {
  const each = files.map(({ path }) => sizeOf(String(path ?? STANDARD_STREAM)));
  const totalBytes = each.every((size) => size !== undefined) ? each.reduce((sum, size) => sum + size) : undefined;
  let bytesRead = 0;
  const batches = sequenceFiles(files, { ...options, onBytes: (count) => bytesRead += count });
  return { batches, progress: () => ({ bytesRead, totalBytes }) };
}

function openEach(paths: readonly string[], options: SequenceFilesOptions): SequenceSource {
  refuseSharedStandardInput(paths);
  return openFiles(paths.map((path) =>
    ({
      file: inputName(path), path: path === STANDARD_STREAM ? undefined : path, open: () => openInput(path),
    })), options);
}

/** Reads the files in turn, each in its own format. A mistake in the last name fails here, not after a search. */
export function openSequences(
  paths: readonly string[], flags: Pick<ParsedFlags<typeof INPUT_FLAGS>, 'get'>,
  { engine, alphabet, threads, cds }: Reading = {},
): SequenceSource {
  const [format, strict] = [flags.get('--informat'), flags.get('--strict')];
  return openEach(paths, { format, strict, onWarning: warn, engine, alphabet, threads, cds });
}

/** For HMMER 3's own programs: refuses the characters that HMMER 3 refuses, and a file without records. */
export function openHmmer3Sequences(
  paths: readonly string[], options: Omit<Reading, 'engine'> & { format?: Format } = {},
): SequenceSource {
  return openEach(paths, { ...options, engine: 'hmmer3', strict: true, refusesEmptyFiles: true });
}

/** The records that a reader makes of a file, or of standard input for `-`. A file that cannot be read fails here. */
export function readFile(path: string, reader: () => Duplex): Readable {
  sizeOf(path);
  return readFrom([{ file: inputName(path), open: () => openInput(path), reader }]);
}
