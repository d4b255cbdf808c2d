// Which files a library's paths stand for: model files, pressed libraries, and folders of either.
import { existsSync, readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { asIoError, HmmstreamError, locate, type WarningListener } from '../../lib/base/errors.js';
import { MODEL_FILE_ENDING } from '../../lib/model/accession.js';
import type { EngineName } from '../../lib/results/records.js';
import { holdsModels } from './model-encoding.js';
import { checkPressedSet } from './pressed-set.js';

const PRESSED = '.h3m';
/** What lies beside a model file and holds no models of its own. */
const COMPANION = /\.(h3[fip]|ssi)$/;
const COMPRESSED = /\.(gz|zst|xz|bz2)$/i;

const statusOf = (path: string): Stats | undefined => (existsSync(path) ? statSync(path) : undefined);

/**
 * The file to read for a name: its pressed form, unless the text is newer. Pressing loses what HMMER 3 has no use for,
 * so the hmmer2 engine takes the pressed form only where there is no text.
 */
export function preferredForm(path: string, engine: EngineName = 'hmmer2'): string {
  const pressed = statusOf(path + PRESSED);
  const text = pressed && statusOf(path);
  const textWins = text && (engine === 'hmmer2' || !text.isFile() || text.mtimeMs > pressed.mtimeMs);
  return pressed?.isFile() && !textWins ? path + PRESSED : path;
}

/** Leaves out the indexes and tables that a wildcard or a folder brings along, and a listed text's pressed form. */
export function withoutCompanions(paths: readonly string[]): string[] {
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
    // A file that is named as a model is read even if it does not look like one, so that damage to it is an error.
    const isModel = MODEL_FILE_ENDING.test(path) ? !status?.isDirectory() : status?.isFile() && await holdsModels(path);
    (isModel ? files : others).push(path);
  }
  return { files, others };
}

/** The downloads whose unpacked or pressed form lies beside them, as `gunzip -k` leaves it. */
function packedCopies(files: readonly string[]): Set<string> {
  const unpacked = new Set(files.filter((file) => !COMPRESSED.test(file)));
  return new Set(files.filter((file) => COMPRESSED.test(file)
    && ['', PRESSED].some((ending) => unpacked.has(file.replace(COMPRESSED, ending)))));
}

async function filesIn(path: string, engine?: EngineName, onNote?: WarningListener): Promise<string[]> {
  const { files, others } = await modelFilesIn(path);
  if (files.length === 0) {
    throw new HmmstreamError('io', 'this is a directory, and no file in it holds models', { file: path });
  }
  const noteSkipped = (what: string, [first, ...rest]: string[]): void => {
    const more = rest.length > 0 ? ` and ${rest.length} more` : '';
    if (first) onNote?.(locate(`skipped ${what}: ${first}${more}`, { file: path }));
  };
  const copies = packedCopies(files);
  noteSkipped('what is no model file', others);
  noteSkipped('what is also there unpacked, so as not to read it twice', [...copies]);
  return files.filter((file) => !copies.has(file)).map((file) => preferredForm(file, engine));
}

/** The path itself, or a folder's model files. `onNote` hears of what is skipped. A cut pressed file fails here. */
export async function filesAt(path: string, engine?: EngineName, onNote?: WarningListener): Promise<string[]> {
  const files = statusOf(path)?.isDirectory() ? await filesIn(path, engine, onNote) : [path];
  files.forEach(checkPressedSet);
  return files;
}

/** Whether this is a model file, the companion of one, or a folder that holds one. */
export async function holdsLibrary(path: string): Promise<boolean> {
  const status = statusOf(path);
  if (status?.isDirectory()) return (await modelFilesIn(path)).files.length > 0;
  return Boolean(status?.isFile()) && (COMPANION.test(path) || await holdsModels(path));
}
