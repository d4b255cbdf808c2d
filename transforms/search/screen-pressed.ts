// For a few sequences, most models of a pressed library are settled by the filters as the files go by: the table of
// `.h3f` drops most pairs, and the others are sifted one by one. Only the models that are left are loaded and
// searched, and the counts of the rest are added to theirs, so that the records are those of a search of all.
import { asIoError, HmmstreamError } from '../../lib/base/errors.js';
import { Screen } from '../../lib/hmmer3/pressing/screen.js';
import { sift } from '../../lib/hmmer3/pressing/sift.js';
import { configure } from '../../lib/hmmer3/settings.js';
import type { Model } from '../../lib/model/model.js';
import { FILTER_NAMES, noFilterCounts } from '../../lib/results/filter-counts.js';
import type { FilterCounts, ScoreRecord } from '../../lib/results/records.js';
import { type Residues, residuesAt, sequenceCount } from '../../lib/sequences/batch.js';
import type { Hmmer3AlphabetName } from '../../lib/sequences/hmmer3-alphabets.js';
import type { Work } from '../../lib/training/work.js';
import { composite } from '../core/composite.js';
import { drive } from '../core/drive.js';
import { createStage } from '../core/stage.js';
import { score, type ScoreOptions } from './score.js';
import { SEARCH_FACTOR } from '../models/shelve-models.js';
import { loadEntry, type PressedEntry, PressedFiles } from '../models/pressed-files.js';
import { storedLibraries } from '../models/stored-libraries.js';

const MODELS_PER_TURN = 64;

export interface ScreenOptions extends Pick<ScoreOptions, 'filters'> {
  alphabet: Hmmer3AlphabetName;
  /** For the models that are loaded, and their tables. */
  memoryBudget: number;
}

interface Screening {
  entries: PressedEntry[];
  /** The models that still have to be searched. */
  open: number[];
  /** For each sequence, over the other models. */
  counts: FilterCounts[];
}

function* screenAll(files: PressedFiles, sequences: Uint8Array[], options: ScreenOptions): Work<Screening> {
  const { filters } = configure([], { filters: options.filters }).search;
  const screen = new Screen(sequences, options.alphabet, filters.msv);
  const { entries, open, counts }: Screening = { entries: [], open: [], counts: sequences.map(noFilterCounts) };
  for (const record of files.records((bytes) => screen.window(bytes))) {
    const candidates = screen.candidates(record);
    const steps = candidates.length > 0 ? sift(files.filterParameters(record), filters, sequences, candidates) : [];
    // A search needs a model.
    if (!steps || entries.length === 0) {
      open.push(entries.length);
    } else {
      steps.forEach((passed, at) => FILTER_NAMES.slice(0, passed).forEach((name) => counts[candidates[at][0]][name]++));
    }
    const { name, length, offsets, statistics } = record;
    entries.push({ name, length, offset: offsets.model, msvLocation: statistics.msv.mu });
    if (entries.length % MODELS_PER_TURN === 0) yield;
  }
  return { entries, open, counts };
}

/** The open models are searched as if there were no others, so their gate is wide; `annotateEValues` narrows it. */
function scoreOpen(models: Model[], { open, counts }: Screening, options: ScoreOptions): ReturnType<typeof score> {
  const complete = createStage<ScoreRecord, ScoreRecord>({
    transform(record) {
      if (record.type === 'comparison') return [{ ...record, modelIndex: open[record.modelIndex] }];
      if (record.type === 'sequence-done' && record.filters) {
        for (const name of FILTER_NAMES) record.filters[name] += counts[record.sequence.index][name];
      }
      return [record.type === 'start' ? { ...record, models } : record];
    },
  });
  return composite(score(open.map((index) => models[index]), options), complete);
}

/** Should a stage ask a model that was left out for more than its name, length and alphabet, it is read then. */
function standInFor({ name, length }: PressedEntry, { alphabet }: Model, load: () => Model): Model {
  let model: Model | undefined;
  return new Proxy({ name, length, alphabet } as Model, {
    get: (known, key) => Reflect.get(key in known ? known : model ??= load(), key),
  });
}

function libraryOf(path: string, fileSize: number, screening: Screening, memoryBudget: number): Model[] | undefined {
  const { entries, open } = screening;
  const endOf = (index: number): number => entries[index + 1]?.offset ?? fileSize;
  const load = (index: number): Model => loadEntry(path, entries[index], endOf(index));
  const bytes = open.reduce((sum, index) => sum + endOf(index) - entries[index].offset, 0);
  const areInOrder = entries[0]?.offset === 0 && entries.every(({ offset }, index) => offset < endOf(index));
  if (!areInOrder || SEARCH_FACTOR * bytes > memoryBudget) return undefined;
  // The last model shows that the files end together.
  const last = load(entries.length - 1);
  const models = entries.map((entry, index) => standInFor(entry, last, () => load(index)));
  for (const index of open) models[index] = load(index);
  storedLibraries.set(models, (options) => scoreOpen(models, screening, options));
  return models;
}

/**
 * The library of the `.h3m` at `path`, for a search of just these sequences with these filters, grouped by sequence.
 * Undefined if the library has to be read whole, which will also find anything that is wrong with it.
 */
export async function screenPressed(
  path: string, batches: readonly Residues[], options: ScreenOptions,
): Promise<readonly Model[] | undefined> {
  const sequences = batches.flatMap((batch) =>
    Array.from({ length: sequenceCount(batch) }, (_, position) => residuesAt(batch, position)));
  let files: PressedFiles | undefined;
  try {
    files = new PressedFiles(path, options.alphabet);
    return libraryOf(path, files.modelBytes, await drive(screenAll(files, sequences, options)), options.memoryBudget);
  } catch (error) {
    if (asIoError(error, 'read') instanceof HmmstreamError) return undefined;
    throw error;
  } finally {
    files?.close();
  }
}
