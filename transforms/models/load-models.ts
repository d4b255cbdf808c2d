// The models of a library, from a file, a stream, a folder or a list of paths.
import { createReadStream } from 'node:fs';
import type { Duplex, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { HmmstreamError } from '../../lib/base/errors.js';
import { checkRefusals } from '../../lib/base/options.js';
import { type CutoffTable, withAlias } from '../../lib/model/model-table.js';
import type { Model } from '../../lib/model/model.js';
import { repeatWatch, type Selection } from '../../lib/model/selection.js';
import type { EngineName } from '../../lib/results/records.js';
import { onDemand } from '../io/read-from.js';
import { filesAt, preferredForm, withoutCompanions } from './library-files.js';
import type { ModelSource } from './model-blocks.js';
import { readModels, type ReadModelsOptions } from './read-models.js';
import type { FiledModel } from './read-profiles.js';

const READ_BYTES = 256 * 1024;

export interface LoadModelsOptions extends ReadModelsOptions {
  /** The table that the search will use, if it may name models by their files. Such a model gains an `alias`. */
  cutoffTable?: CutoffTable;
}

/** What may cite a library's models by their files. */
export interface LibraryChoices extends Pick<LoadModelsOptions, 'cutoffTable'> {
  selection?: Selection;
}

/** Each model, and whether its file holds no other. */
async function* withLoneness(models: AsyncIterable<FiledModel>): AsyncGenerator<[...FiledModel, isAlone: boolean]> {
  let first: FiledModel | undefined;
  let latest = -1;
  for await (const filed of models) {
    const isNewFile = filed[1] !== latest;
    if (first) yield [...first, isNewFile];
    [first, latest] = [isNewFile ? filed : undefined, filed[1]];
    if (!isNewFile) yield [...filed, false];
  }
  if (first) yield [...first, true];
}

/** Of the models of the sources, those that are to be searched together. They must share an alphabet. */
export async function* asLibrary(
  models: AsyncIterable<FiledModel>, sources: readonly ModelSource[], options: ReadModelsOptions,
  { selection, cutoffTable }: LibraryChoices = {},
): AsyncGenerator<Model> {
  const checkAlphabet = sameAlphabet(options.engine);
  const watch = repeatWatch(sources.map(({ file }) => file), options.onWarning);
  for await (const [model, index, isAlone] of withLoneness(models)) {
    const { file } = sources[index];
    checkAlphabet(model, file);
    if (selection && !selection.takes(model, file, isAlone)) continue;
    watch(model, index);
    yield cutoffTable && file && isAlone ? withAlias(model, file, cutoffTable) : model;
  }
  selection?.finish(options.onWarning);
}

/** Refuses a model whose alphabet is not that of the first. Only HMMER 3 tells RNA from DNA. */
function sameAlphabet(engine?: EngineName): (model: Model, file?: string) => void {
  let first: string | undefined;
  return ({ name, alphabet, hmmer3 }, file) => {
    const own = engine === 'hmmer3' && alphabet === 'nucleic' ? (hmmer3?.alphabet ?? 'dna').toUpperCase() : alphabet;
    if (own === (first ??= own)) return;
    const reason = `this model is ${own} and the first is ${first}; keep them in separate files`;
    throw new HmmstreamError('format', reason, { file, record: name });
  };
}

/** The whole models of the sources, read on this thread. */
export function readLibrary(sources: readonly ModelSource[], options: LoadModelsOptions): AsyncGenerator<Model> {
  const filed = onDemand(async function* (read) {
    for (const [index, { file, open }] of sources.entries()) {
      const reader = (): Duplex => readModels({ ...options, file });
      for await (const model of read({ file, open, reader })) yield [model, index];
    }
  });
  return asLibrary(filed, sources, options, { cutoffTable: options.cutoffTable });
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
  const models: Model[] = [];
  for await (const model of readLibrary(sources, options)) models.push(model);
  return models;
}
