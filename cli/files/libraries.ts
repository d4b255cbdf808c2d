// Finds and opens the models that a command reads: files, pressed libraries, and folders of either.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Readable } from 'node:stream';
import type { Model } from '../../lib/model/model.js';
import type { EngineName } from '../../lib/results/records.js';
import { readFrom } from '../../transforms/io/read-from.js';
import { filesAt, holdsLibrary, preferredForm, withoutCompanions } from '../../transforms/models/library-files.js';
import { readLibrary } from '../../transforms/models/load-models.js';
import type { ModelSource } from '../../transforms/models/model-blocks.js';
import { readModels } from '../../transforms/models/read-models.js';
import { inputName, openInput } from './input.js';
import { note, warn } from '../process/messages.js';
import { STANDARD_STREAM } from './output.js';
import { sizeOf } from './sources.js';
import { hasStandardInput } from './standard-input.js';

export interface LibraryOptions {
  /** The default is hmmer2. */
  engine?: EngineName;
  /** Lists the folders in which to seek a file that is not found as named. */
  variable?: 'HMMERDB' | 'PFAMDB';
}

/** The file or folder that one operand stands for. */
export function findLibrary(operand: string, { engine = 'hmmer2', variable }: LibraryOptions = {}): string {
  if (operand === STANDARD_STREAM) return operand;
  const folders = (variable && process.env[variable]?.split(delimiter).filter(Boolean)) || [];
  const places = [operand, ...folders.map((folder) => join(folder, operand))];
  return places.map((path) => preferredForm(path, engine)).find(existsSync) ?? operand;
}

/** The files of a library, in order. One that cannot be read fails here. */
export async function libraryFiles(operands: readonly string[], options: LibraryOptions = {}): Promise<string[]> {
  const onNote = (text: string): void => note(`NOTE: ${text}`);
  const files: string[] = [];
  for (const operand of withoutCompanions(operands)) {
    const path = findLibrary(operand, options);
    const found = path === STANDARD_STREAM ? [path] : await filesAt(path, options.engine, onNote);
    for (const file of found) files.push(file);
  }
  files.forEach(sizeOf);
  return files;
}

function isLibrary(operand: string): Promise<boolean> | false {
  return operand !== STANDARD_STREAM && holdsLibrary(findLibrary(operand));
}

/** How many of the first operands are libraries. The very first always is. */
export async function countLibraries(operands: readonly string[]): Promise<number> {
  let count = 1;
  while (count < operands.length && await isLibrary(operands[count])) count++;
  return count;
}

/**
 * Tells a search's models from its sequences, by content. The first operand is always a library. So is the last only if
 * sequences are piped in; otherwise it is left for their reader to refuse.
 */
export async function splitOperands(operands: readonly string[]): Promise<{ models: string[]; sequences: string[] }> {
  let count = await countLibraries(operands);
  if (count > 1 && count === operands.length && !await hasStandardInput()) count--;
  return { models: operands.slice(0, count), sequences: operands.slice(count) };
}

export function modelSources(files: readonly string[]): ModelSource[] {
  return files.map((path) =>
    ({ file: inputName(path), path: path === STANDARD_STREAM ? undefined : path, open: () => openInput(path) }));
}

/** The models of the files, one at a time. */
export function openModelFiles(files: readonly string[], engine: EngineName = 'hmmer2'): Readable {
  return readFrom(modelSources(files).map((source) =>
    ({ ...source, reader: () => readModels({ engine, onWarning: warn, file: source.file }) })));
}

/** The same, as models that can be searched together. */
export function asOneLibrary(files: readonly string[], engine: EngineName): AsyncIterable<Model> {
  return readLibrary(modelSources(files), { engine, onWarning: warn });
}

/** The models of one operand, one at a time. A file that cannot be read fails here. */
export async function openModels(operand: string, options: LibraryOptions = {}): Promise<Readable> {
  return openModelFiles(await libraryFiles([operand], options), options.engine);
}
