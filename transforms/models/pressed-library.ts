// A pressed library as lazy profiles. Its `.h3f` tells where each model is, and holds all that the first filter needs,
// so a search with few sequences loads few models. The two files are trusted only while they agree; anything else
// calls for reading `.h3m` from its start, which also finds what is wrong with it.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { asDataView } from '../../lib/base/bytes.js';
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import {
  FILTER_HEAD_BYTES, FILTER_TAIL_BYTES, filterAlphabet, filterLength, filterRecordSize, parseFilterTail,
} from '../../lib/hmmer3/pressing/filter-record.js';
import type { Model } from '../../lib/model/model.js';
import { ProfileStore } from './shelve-models.js';
import { type Keeper, loadProfile, pressedProfile, type StoredProfile } from './stored-profiles.js';

interface PressedEntry {
  length: number;
  msvLocation: number;
  modelStart: number;
  filterStart: number;
  filterBytes: number;
}

const filterPath = (path: string): string => path.replace(/\.h3m$/, '.h3f');

const unreachable = new FinalizationRegistry<number[]>((descriptors) => descriptors.forEach((each) => closeSync(each)));

function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (asIoError(error, 'read') instanceof HmmstreamError) return undefined;
    throw error;
  }
}

/** The end of one record and the start of the next are one read. */
function readEntries(descriptor: number, modelBytes: number): PressedEntry[] | undefined {
  const { size } = fstatSync(descriptor);
  const edge = asDataView(Buffer.alloc(FILTER_TAIL_BYTES + FILTER_HEAD_BYTES));
  const entries: PressedEntry[] = [];
  readSync(descriptor, edge, FILTER_TAIL_BYTES, FILTER_HEAD_BYTES, 0);
  const alphabet = filterAlphabet(edge, FILTER_TAIL_BYTES);
  for (let filterStart = 0, before = -1; filterStart < size;) {
    const filterBytes = alphabet && filterRecordSize(edge, FILTER_TAIL_BYTES, alphabet);
    if (!filterBytes || filterStart + filterBytes > size) return undefined;
    const length = filterLength(edge, FILTER_TAIL_BYTES);
    readSync(descriptor, edge, 0, edge.byteLength, filterStart + filterBytes - FILTER_TAIL_BYTES);
    const tail = parseFilterTail(edge, 0);
    if (tail?.offsets.filter !== filterStart || tail.offsets.model <= before) return undefined;
    before = tail.offsets.model;
    entries.push({ length, msvLocation: tail.statistics.msv.mu, modelStart: before, filterStart, filterBytes });
    filterStart += filterBytes;
  }
  return entries[0]?.modelStart === 0 && entries[entries.length - 1].modelStart < modelBytes ? entries : undefined;
}

function openFiles(
  path: string, keeper?: Keeper,
): { profiles: Model[]; entries: PressedEntry[]; descriptors: number[] } | undefined {
  const descriptors: number[] = [];
  const opened = unlessRefused(() => {
    for (const file of [path, filterPath(path)]) descriptors.push(openSync(file, 'r'));
    const [models, filters] = descriptors;
    const { size } = fstatSync(models);
    const entries = readEntries(filters, size);
    if (!entries) return undefined;
    const stored = entries.map(({ modelStart, filterStart, filterBytes }, at): StoredProfile => ({
      address: { descriptor: models, start: modelStart, length: (entries[at + 1]?.modelStart ?? size) - modelStart },
      pressed: { file: path, filter: { descriptor: filters, start: filterStart, length: filterBytes } },
      keeper,
    }));
    // A text that was changed and pressed again in part shows at its ends, if anywhere.
    const ends = [0, entries.length - 1].map((at) => [loadProfile(stored[at]), entries[at]] as const);
    const agree = ends.every(([{ length, hmmer3 }, entry]) =>
      length === entry.length && hmmer3?.statistics?.msv.mu === entry.msvLocation);
    const profiles = entries.map(({ length }, at) => pressedProfile(length, ends[0][0].alphabet, stored[at]));
    return agree ? { profiles, entries, descriptors } : undefined;
  });
  if (!opened) descriptors.forEach((each) => closeSync(each));
  return opened;
}

/** Where the models of a `.h3m` start, if its `.h3f` tells. */
export function pressedStarts(path: string): number[] | undefined {
  const opened = path.endsWith('.h3m') ? openFiles(path) : undefined;
  opened?.descriptors.forEach((each) => closeSync(each));
  return opened?.entries.map(({ modelStart }) => modelStart);
}

/** The models of a `.h3m`, if they can be loaded lazily. Its files stay open for as long as any of them is used. */
export function pressedLibrary(path: string, memoryBudget?: number): readonly Model[] | undefined {
  // The store holds nothing, but tells a search how much room there is for tables.
  const keeper = new ProfileStore(memoryBudget);
  const opened = openFiles(path, keeper);
  if (opened) unreachable.register(keeper, opened.descriptors);
  return opened?.profiles;
}
