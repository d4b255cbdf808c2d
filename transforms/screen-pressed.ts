// For a few sequences, a pressed library's `.h3f` tells which models they could match, and only those are loaded.
// The others fail the first filter, so leaving them out changes no count. The table is used only if it agrees with
// `.h3m` wherever the two are compared; so nothing here is an error, and reading `.h3m` whole will find any.
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { asIoError, HmmstreamError, inFile } from '../lib/base/errors.js';
import { BinaryModelParser } from '../lib/formats/models/binary-parser.js';
import {
  FILTER_HEAD_BYTES, type FilterRecord, filterRecordSize, parseFilterRecord,
} from '../lib/hmmer3/pressing/filter-record.js';
import { Screen } from '../lib/hmmer3/pressing/screen.js';
import type { Model } from '../lib/model/model.js';
import type { ScoreRecord } from '../lib/results/records.js';
import type { Residues } from '../lib/sequences/batch.js';
import type { Hmmer3AlphabetName } from '../lib/sequences/hmmer3-alphabets.js';
import type { Work } from '../lib/training/work.js';
import { composite } from './core/composite.js';
import { drive } from './core/drive.js';
import { createStage } from './core/stage.js';
import { peek } from './model-encoding.js';
import { score, type ScoreOptions } from './score.js';
import { SEARCH_FACTOR } from './shelve-models.js';
import { storedLibraries } from './storage/stored-libraries.js';

/** It stays in the processor's cache between being read and being used. */
const WINDOW_BYTES = 2 ** 19;

/** What `.h3f` says of a model. */
interface Entry extends Pick<FilterRecord, 'name' | 'length'> {
  /** Of its record in `.h3m`. */
  offset: number;
  msvLocation: number;
  mayPass: boolean;
}

function* screenRecords(descriptor: number, screen: Screen, alphabet: Hmmer3AlphabetName): Work<Entry[] | undefined> {
  const entries: Entry[] = [];
  const { size: fileSize } = fstatSync(descriptor);
  let window = screen.window(WINDOW_BYTES);
  for (let position = 0; position < fileSize; yield) {
    const filled = readSync(descriptor, window, 0, window.length, position);
    let [at, size] = [0, 0];
    for (; at + FILTER_HEAD_BYTES <= filled; at += size) {
      size = filterRecordSize(window, at, alphabet) ?? Infinity;
      if (at + size > filled) break;
      const record = parseFilterRecord(window, at, at + size);
      if (record?.offsets.filter !== position + at) return undefined;
      const { name, length, offsets, statistics } = record;
      const mayPass = screen.mayPass(record);
      entries.push({ name, length, offset: offsets.model, msvLocation: statistics.msv.mu, mayPass });
    }
    if (at === 0 && (size <= window.length || position + size > fileSize)) return undefined;
    if (at === 0) window = screen.window(size);
    position += at;
  }
  return entries;
}

/** The model of `.h3m` that an entry points to. It must fill the space up to the next. */
function loadEntry(path: string, { name, length, offset, msvLocation }: Entry, end: number): Model {
  try {
    const parser = new BinaryModelParser('hmmer3');
    const models = [...parser.transform(peek(path, offset, end - offset))];
    parser.flush();
    const [model] = models;
    const agrees = models.length === 1 && model.name === name && model.length === length;
    if (agrees && model.hmmer3?.statistics?.msv.mu === msvLocation) return model;
    throw new HmmstreamError('format', 'the pressed files do not belong together; press the library again');
  } catch (error) {
    throw inFile(asIoError(error, 'read'), path);
  }
}

/** Stands for a model that was left out. Should a stage ask for more than these three fields, the model is read. */
function standInFor({ name, length }: Entry, alphabet: Hmmer3AlphabetName, load: () => Model): Model {
  let model: Model | undefined;
  return new Proxy({ name, length, alphabet: alphabet === 'amino' ? alphabet : 'nucleic' } as Model, {
    get: (known, key) => Reflect.get(key in known ? known : model ??= load(), key),
  });
}

/** Scores some of a library's models, and gives the records of a search of all. The gate is decided later. */
function scoreSome(models: readonly Model[], indexes: number[], options: ScoreOptions): ReturnType<typeof score> {
  const renumber = createStage<ScoreRecord, ScoreRecord>({
    transform(record) {
      if (record.type === 'comparison') return [{ ...record, modelIndex: indexes[record.modelIndex] }];
      return [record.type === 'start' ? { ...record, models } : record];
    },
  });
  return composite(score(indexes.map((index) => models[index]), options), renumber);
}

function libraryOf(path: string, entries: Entry[], fileSize: number, alphabet: Hmmer3AlphabetName): Model[] {
  const load = (index: number): Model => loadEntry(path, entries[index], entries[index + 1]?.offset ?? fileSize);
  // The first and the last show that the files are of one pressing, and a search needs a model.
  const isLoaded = (index: number): boolean => entries[index].mayPass || index === 0 || index === entries.length - 1;
  const models = entries.map((entry, index) =>
    (isLoaded(index) ? load(index) : standInFor(entry, alphabet, () => load(index))));
  storedLibraries.set(models, (options) => scoreSome(models, [...entries.keys()].filter(isLoaded), options));
  return models;
}

export interface ScreenOptions {
  alphabet: Hmmer3AlphabetName;
  /** The MSV filter's largest P-value. */
  threshold: number;
  /** For the models that are loaded, and their tables. */
  memoryBudget: number;
}

/**
 * The library of the `.h3m` at `path`, for a search of just these sequences that is grouped by sequence.
 * Undefined if the library has to be read whole.
 */
export async function screenPressed(
  path: string, batches: readonly Residues[], { alphabet, threshold, memoryBudget }: ScreenOptions,
): Promise<Model[] | undefined> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path.replace(/m$/, 'f'), 'r');
    const entries = await drive(screenRecords(descriptor, new Screen(batches, alphabet, threshold), alphabet));
    if (!entries || entries[0]?.offset !== 0) return undefined;
    const { size } = statSync(path);
    const sizes = entries.map(({ offset }, index) => (entries[index + 1]?.offset ?? size) - offset);
    const wanted = sizes.reduce((sum, bytes, index) => sum + (entries[index].mayPass ? bytes : 0), 0);
    const isUsable = SEARCH_FACTOR * wanted <= memoryBudget && sizes.every((bytes) => bytes > 0);
    return isUsable ? libraryOf(path, entries, size, alphabet) : undefined;
  } catch (error) {
    if (asIoError(error, 'read') instanceof HmmstreamError) return undefined;
    throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
