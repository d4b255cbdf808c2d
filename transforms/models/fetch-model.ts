// Finds models in a library: through its index if it has one, otherwise by reading it.
import { createReadStream, existsSync, readFileSync, statSync } from 'node:fs';
import { asIoError, HmmstreamError, inFile, locate } from '../../lib/base/errors.js';
import { checkIndexSize, type Index, indexPath, parseIndex, sortedByKey } from '../../lib/formats/models/ssi.js';
import { withoutVersion } from '../../lib/model/accession.js';
import type { Model } from '../../lib/model/model.js';
import { firstRecord, readFrom } from '../io/read-from.js';
import { checkPressedSet } from './pressed-set.js';
import { readModels, type ReadModelsOptions } from './read-models.js';

/** A name, or failing that an accession; or a position in the order of the names, from 0. */
export type ModelKey = string | number;

type NameRecord = Index['names'][number];

export interface FetchOptions extends ReadModelsOptions {
  /** As a last resort, PF00072 finds PF00072.27. HMMER's programs do not do that. */
  isVersionOptional?: boolean;
}

/** Reads no further than it must. */
export async function findModel(
  models: AsyncIterable<Model>, key: ModelKey, file?: string, { isVersionOptional }: FetchOptions = {},
): Promise<Model> {
  const kept: Model[] = [];
  let versioned: Model | undefined;
  for await (const model of models) {
    if (model.name === key) return model;
    if (typeof key === 'number' || model.accession === key) kept.push(model);
    else if (isVersionOptional && model.accession && withoutVersion(model.accession) === key) versioned ??= model;
  }
  const found = typeof key === 'number' ? sortedByKey(kept, ({ name }) => name)[key] : kept[0] ?? versioned;
  if (found) return found;
  throw notFound(key, kept.length, file);
}

function notFound(key: ModelKey, count: number, file?: string): HmmstreamError {
  const reason = typeof key === 'number'
    ? `there is no model number ${key}; they run from 0 to ${count - 1}`
    : `no model has the name or accession "${key}"`;
  return new HmmstreamError('usage', reason, { file });
}

/** The index beside a model file, if there is one. A pressed library has its own. */
export function findIndex(path: string): string | undefined {
  const pressed = path.endsWith('.h3m') ? [path.replace(/m$/, 'i')] : [];
  return [...pressed, indexPath(path)].find(existsSync);
}

function readIndex(path: string): { index: Index; modified: number } {
  try {
    const status = statSync(path);
    checkIndexSize(status.size);
    return { index: parseIndex(readFileSync(path)), modified: status.mtimeMs };
  } catch (error) {
    throw inFile(asIoError(error, 'read'), path);
  }
}

/** Gives the records that a key may mean, in file order. Only a key that is used twice gives more than one. */
function lookUpIn({ names, accessions }: Index): (key: ModelKey) => NameRecord[] {
  const [byName, byAccession] = [new Map<string, NameRecord[]>(), new Map<string, NameRecord[]>()];
  const add = (records: typeof byName, key: string, record: NameRecord): unknown =>
    records.get(key)?.push(record) ?? records.set(key, [record]);
  for (const record of names) add(byName, record.name, record);
  for (const { accession, name } of accessions) {
    for (const owner of byName.get(name) ?? []) add(byAccession, accession, owner);
  }
  return (key) => (typeof key === 'number' ? names.slice(key, key + 1) : byName.get(key) ?? byAccession.get(key) ?? [])
    .sort((a, b) => a.offset - b.offset);
}

/** The model that starts at an offset, or undefined if none does. */
async function modelAt(path: string, start: number, { engine }: ReadModelsOptions): Promise<Model | undefined> {
  try {
    const source = { open: () => createReadStream(path, { start }), reader: () => readModels({ engine }) };
    return await firstRecord(readFrom([source]));
  } catch (error) {
    if (error instanceof HmmstreamError && error.kind !== 'io') return undefined;
    throw inFile(error, path);
  }
}

/** An index is not trusted: if it does not lead to the model, and may be stale, the file is read instead. */
export function modelFetcher(path: string, options: FetchOptions = {}): (key: ModelKey) => Promise<Model> {
  const scan = (key: ModelKey): Promise<Model> => findModel(readFrom([{
    file: path,
    open: () => createReadStream(path),
    reader: () => readModels({ ...options, file: path }),
  }]), key, path, options);
  checkPressedSet(path);
  const indexFile = findIndex(path);
  if (!indexFile) return scan;
  const { index, modified } = readIndex(indexFile);
  const lookUp = lookUpIn(index);

  const withVersion = (key: ModelKey): ModelKey =>
    index.accessions.find(({ accession }) => withoutVersion(accession) === key)?.accession ?? key;

  return async (given) => {
    const key = options.isVersionOptional && lookUp(given).length === 0 ? withVersion(given) : given;
    const candidates = lookUp(key);
    for (const { name, offset } of candidates) {
      const model = await modelAt(path, offset, options);
      if (model?.name === name && (typeof key === 'number' || key === name || key === model.accession)) return model;
    }
    if (candidates.length === 0 && modified > statSync(path).mtimeMs) throw notFound(key, index.names.length, path);
    const model = await scan(given);
    options.onWarning?.(locate('the index is out of date; delete it and index the file again', { file: indexFile }));
    return model;
  };
}
