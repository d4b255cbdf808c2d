// The models of a library, from a file, a stream, a folder or a list of paths.
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { checkRefusals } from '../../lib/base/options.js';
import { type CutoffTable, withAlias } from '../../lib/model/model-table.js';
import type { Model } from '../../lib/model/model.js';
import { repeatWatch, type Selection } from '../../lib/model/selection.js';
import { onDemand, type Source } from '../io/read-from.js';
import { filesAt, preferredForm, withoutCompanions } from './library-files.js';
import { modelReader, type ReadModelsOptions, sameAlphabet } from './read-models.js';

const READ_BYTES = 256 * 1024;

export interface LoadModelsOptions extends ReadModelsOptions {
  /** The table that the search will use, if it may name models by their files. Such a model gains an `alias`. */
  cutoffTable?: CutoffTable;
}

/** What may cite a library's models by their files. */
export interface LibraryChoices extends Pick<LoadModelsOptions, 'cutoffTable'> {
  selection?: Selection;
}

type ModelSource = Omit<Source, 'reader'>;

/** Each model, and whether its file holds no other. */
async function* withLoneness(models: AsyncIterable<Model>): AsyncGenerator<[model: Model, isAlone: boolean]> {
  let first: Model | undefined;
  let count = 0;
  for await (const model of models) {
    if (++count === 1) first = model;
    if (count === 2) yield [first as Model, false];
    if (count > 1) yield [model, false];
  }
  if (first && count === 1) yield [first, true];
}

/** The models that are to be searched together, one at a time. They must share an alphabet. */
export function readLibrary(
  sources: readonly ModelSource[], options: ReadModelsOptions, { selection, cutoffTable }: LibraryChoices = {},
): Readable {
  const check = sameAlphabet(options.engine);
  const watch = repeatWatch(sources.map(({ file }) => file), options.onWarning);
  return onDemand(async function* (read) {
    for (const [index, { file, open }] of sources.entries()) {
      const models = read({ file, open, reader: () => modelReader({ ...options, file }, check) });
      for await (const [model, isAlone] of withLoneness(models)) {
        if (selection && !selection.takes(model, file, isAlone)) continue;
        watch(model, index);
        yield cutoffTable && file && isAlone ? withAlias(model, file, cutoffTable) : model;
      }
    }
    selection?.finish(options.onWarning);
  });
}

type Path = string | URL;

async function sourcesAt(paths: readonly Path[], options: ReadModelsOptions): Promise<ModelSource[]> {
  const { engine, onWarning } = options;
  const isPath = (path: unknown): boolean => typeof path === 'string' || path instanceof URL;
  checkRefusals([[paths.length === 0 || !paths.every(isPath), 'a list of model files must hold one path or more']]);
  const sources: ModelSource[] = [];
  for (const named of withoutCompanions(paths.map((path) => (path instanceof URL ? fileURLToPath(path) : path)))) {
    // A text that is named is read as it is. Its pressed form serves only where it is missing.
    const path = preferredForm(named);
    for (const file of await filesAt(path, engine, onWarning)) {
      const open = (): Readable => createReadStream(file, { highWaterMark: READ_BYTES });
      const isNamed = paths.length === 1 && file === named;
      sources.push({ file: isNamed ? options.file ?? String(paths[0]) : file, open });
    }
  }
  return sources;
}

/** Every model of a file, a folder, a list of either, or a byte stream. They share an alphabet. */
export async function loadModels(
  source: Path | readonly Path[] | Readable, options: LoadModelsOptions = {},
): Promise<Model[]> {
  const paths = typeof source === 'string' || source instanceof URL ? [source] : source;
  const sources = Array.isArray(paths)
    ? await sourcesAt(paths, options)
    : [{ file: options.file, open: () => paths as Readable }];
  return readLibrary(sources, options, { cutoffTable: options.cutoffTable }).toArray();
}
