// Finds one model in a library: through its index if it has one, otherwise by reading it.
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { asIoError, HmmstreamError, inFile, locate, type WarningListener } from '../lib/base/errors.js';
import { checkIndexSize, type Index, indexPath, parseIndex, sortedByKey } from '../lib/formats/models/ssi.js';
import type { Model } from '../lib/model/model.js';
import { firstRecord, readFrom } from './input/read-from.js';
import { readModels } from './read-models.js';

/** A name, or failing that an accession; or a position in the order of the names, from 0. */
export type ModelKey = string | number;

/** Reads no further than it must. */
export async function findModel(models: AsyncIterable<Model>, key: ModelKey, file?: string): Promise<Model> {
  const kept: Model[] = [];
  for await (const model of models) {
    if (model.name === key) return model;
    if (typeof key === 'number' || model.accession === key) kept.push(model);
  }
  const found = typeof key === 'number' ? sortedByKey(kept, ({ name }) => name)[key] : kept[0];
  if (found) return found;
  throw notFound(key, kept.length, file);
}

function notFound(key: ModelKey, count: number, file?: string): HmmstreamError {
  const reason = typeof key === 'number'
    ? `there is no model number ${key}; they run from 0 to ${count - 1}`
    : `no model has the name or accession "${key}"`;
  return new HmmstreamError('usage', reason, { file });
}

function readIndex(path: string): { index: Index; modified: number } | undefined {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status) return undefined;
    checkIndexSize(status.size);
    return { index: parseIndex(readFileSync(path)), modified: status.mtimeMs };
  } catch (error) {
    throw inFile(asIoError(error, 'read'), path);
  }
}

/** The records that the key may mean, in file order. Only a name that is used twice gives more than one. */
function lookUp({ names, accessions }: Index, key: ModelKey): Index['names'] {
  if (typeof key === 'number') return names.slice(key, key + 1);
  const owners = names.some(({ name }) => name === key)
    ? [key]
    : accessions.filter(({ accession }) => accession === key).map(({ name }) => name);
  return names.filter(({ name }) => owners.includes(name)).sort((a, b) => a.offset - b.offset);
}

/** The model that starts at an offset, or undefined if none does. */
async function modelAt(path: string, start: number): Promise<Model | undefined> {
  try {
    return await firstRecord(readFrom([{ open: () => createReadStream(path, { start }), reader: readModels }]));
  } catch (error) {
    if (error instanceof HmmstreamError && error.kind !== 'io') return undefined;
    throw inFile(error, path);
  }
}

/** An index is not trusted: if it does not lead to the model, and may be stale, the file is read instead. */
export async function fetchModel(path: string, key: ModelKey, onWarning?: WarningListener): Promise<Model> {
  const scan = (): Promise<Model> => findModel(readFrom([{
    file: path,
    open: () => createReadStream(path),
    reader: () => readModels({ file: path, onWarning }),
  }]), key, path);
  const stored = readIndex(indexPath(path));
  if (!stored) return scan();

  const candidates = lookUp(stored.index, key);
  for (const { name, offset } of candidates) {
    const model = await modelAt(path, offset);
    if (model?.name === name && (typeof key === 'number' || key === name || key === model.accession)) return model;
  }
  if (candidates.length === 0 && stored.modified > statSync(path).mtimeMs) {
    throw notFound(key, stored.index.names.length, path);
  }
  const model = await scan();
  onWarning?.(locate('the index is out of date; delete it and index the file again', { file: indexPath(path) }));
  return model;
}
