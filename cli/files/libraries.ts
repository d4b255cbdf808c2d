// Finds and opens the models that a command reads: files, pressed libraries, and folders of either.
import { existsSync, readdirSync, type Stats, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Readable } from 'node:stream';
import { asIoError, HmmstreamError, locate } from '../../lib/base/errors.js';
import type { EngineName } from '../../lib/results/records.js';
import { readFrom } from '../../transforms/io/read-from.js';
import { holdsModels } from '../../transforms/models/model-encoding.js';
import { modelReader, sameAlphabet } from '../../transforms/models/read-models.js';
import { inputName, openInput } from './input.js';
import { note, warn } from '../process/messages.js';
import { STANDARD_STREAM } from './output.js';
import { sizeOf } from './sources.js';

export interface LibraryOptions {
  /** The default is hmmer2. */
  engine?: EngineName;
  /** Lists the folders in which to seek a file that is not found as named. */
  variable?: 'HMMERDB' | 'PFAMDB';
}

const PRESSED = '.h3m';
/** What lies beside a model file and holds no models of its own. */
const COMPANION = /\.(h3[fip]|ssi)$/;
/** In a folder, such a file is read even if it does not look like a model, so that damage to it is an error. */
const MODEL_NAME = /\.(hmm|h3m)(\.(gz|zst|xz|bz2))?$/i;

function statusOf(path: string): Stats | undefined {
  return path !== STANDARD_STREAM && existsSync(path) ? statSync(path) : undefined;
}

/**
 * The file to read for a name: its pressed form, unless the text is newer. Pressing loses what HMMER 3 has no use for,
 * so the hmmer2 engine takes the pressed form only where there is no text.
 */
function preferred(path: string, engine: EngineName): string {
  const pressed = path === STANDARD_STREAM ? undefined : statusOf(path + PRESSED);
  const text = pressed && statusOf(path);
  const textWins = text && (engine === 'hmmer2' || !text.isFile() || text.mtimeMs > pressed.mtimeMs);
  return pressed?.isFile() && !textWins ? path + PRESSED : path;
}

/** The file or folder that one operand stands for. */
export function findLibrary(operand: string, { engine = 'hmmer2', variable }: LibraryOptions = {}): string {
  if (operand === STANDARD_STREAM) return operand;
  const folders = (variable && process.env[variable]?.split(delimiter).filter(Boolean)) || [];
  const places = [operand, ...folders.map((folder) => join(folder, operand))];
  return places.map((path) => preferred(path, engine)).find(existsSync) ?? operand;
}

/** Leaves out the indexes and tables that a wildcard or a folder brings along, and a second form of one library. */
function withoutCompanions(paths: readonly string[]): string[] {
  const all = new Set(paths);
  const kept = paths.filter((path) =>
    !COMPANION.test(path) && !(path.endsWith(PRESSED) && all.has(path.slice(0, -PRESSED.length))));
  return kept.length > 0 ? kept : [...paths];
}

/** In the order of their names' characters. Hidden files and inner folders are left out. */
async function modelFilesIn(folder: string): Promise<{ files: string[]; others: string[] }> {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => !name.startsWith('.') && !COMPANION.test(name)).sort();
  } catch (error) {
    throw asIoError(error, 'read', folder);
  }
  const [files, others]: string[][] = [[], []];
  for (const path of withoutCompanions(names.map((name) => join(folder, name)))) {
    const status = statusOf(path);
    const isModel = MODEL_NAME.test(path) ? !status?.isDirectory() : status?.isFile() && await holdsModels(path);
    (isModel ? files : others).push(path);
  }
  return { files, others };
}

async function filesOf(operand: string, options: LibraryOptions): Promise<string[]> {
  const path = findLibrary(operand, options);
  if (!statusOf(path)?.isDirectory()) return [path];
  const { files, others } = await modelFilesIn(path);
  if (files.length === 0) {
    throw new HmmstreamError('io', 'this is a directory, and no file in it holds models', { file: path });
  }
  if (others.length > 0) {
    const more = others.length > 1 ? ` and ${others.length - 1} more` : '';
    note(`NOTE: ${locate(`skipped what is no model file: ${others[0]}${more}`, { file: path })}`);
  }
  return files.map((file) => findLibrary(file, options));
}

/** The files of a library, in order. One that cannot be read fails here. */
export async function libraryFiles(operands: readonly string[], options: LibraryOptions = {}): Promise<string[]> {
  const files: string[][] = [];
  for (const operand of withoutCompanions(operands)) files.push(await filesOf(operand, options));
  files.flat().forEach(sizeOf);
  return files.flat();
}

async function isLibrary(operand: string): Promise<boolean> {
  const path = findLibrary(operand);
  const status = statusOf(path);
  if (status?.isDirectory()) return (await modelFilesIn(path)).files.length > 0;
  return Boolean(status?.isFile()) && (COMPANION.test(path) || await holdsModels(path));
}

/** Whether anything is coming on standard input. It takes none of it. */
function hasStandardInput(): Promise<boolean> {
  const { stdin } = process;
  return new Promise((resolve) => {
    if (stdin.isTTY) resolve(false);
    else stdin.once('readable', () => resolve(stdin.readableLength > 0)).once('error', () => resolve(false));
  });
}

/**
 * Tells a search's models from its sequences, by content. The first operand is always a library. So is the last only if
 * sequences are piped in; otherwise it is left for their reader to refuse.
 */
export async function splitOperands(operands: readonly string[]): Promise<{ models: string[]; sequences: string[] }> {
  let count = 1;
  while (count < operands.length && await isLibrary(operands[count])) count++;
  if (count > 1 && count === operands.length && !await hasStandardInput()) count--;
  return { models: operands.slice(0, count), sequences: operands.slice(count) };
}

/** The models of the files, one at a time. With `isSearched`, they must share an alphabet. */
export function openModelFiles(files: readonly string[], engine: EngineName = 'hmmer2', isSearched = false): Readable {
  const check = isSearched ? sameAlphabet(engine) : undefined;
  return readFrom(files.map((path) => {
    const file = inputName(path);
    return { file, open: () => openInput(path), reader: () => modelReader({ file, engine, onWarning: warn }, check) };
  }));
}

/** The models of one operand, one at a time. A file that cannot be read fails here. */
export async function openModels(operand: string, options: LibraryOptions = {}): Promise<Readable> {
  return openModelFiles(await libraryFiles([operand], options), options.engine);
}
