// A search that keeps its results in a work folder as it goes, and goes on from there if it is run again. It is the
// usual pipeline, run once, with a stage before it that passes over what is done and one after it that writes parts.
import { createHash } from 'node:crypto';
import type { Duplex, Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { HmmstreamError } from '../../../lib/base/errors.js';
import type { Model } from '../../../lib/model/model.js';
import { readAddress } from '../../io/address.js';
import { fileSize } from '../../io/file-bytes.js';
import { createProfileDatabase, storedAt } from '../../models/profile-database.js';
import { ProfileStore } from '../../models/shelve-models.js';
import { leaveBookmarks } from '../../sequences/sequence-files.js';
import { type ScoringOptions, scoringStages } from '../search-stages.js';
import { Checkpoints, SHARES } from './checkpoints.js';
import { keepResults } from './keep-results.js';
import { KeptParts } from './kept-parts.js';
import { remainingTargets } from './remaining-targets.js';
import { inputState, makeJobFolder } from './work-folder.js';

export interface ResumableOptions extends ScoringOptions {
  workDir: string;
  /** Every file that the targets are read from. Any other options that say how they are read must be given too. */
  paths: readonly string[];
}

/** The options that do not change a comparison. Any other makes another job. */
const INCIDENTAL = new Set([
  'workDir', 'paths', 'threads', 'pool', 'signal', 'memoryBudget', 'file',
  'rank', 'minCoverage', 'clans', 'removeOverlaps', 'bestPer',
]);
/** Marks are never further apart than some seconds' worth of cells, unless that leaves too few bytes for a task. */
const MOST_CELLS = 2 ** 38;
const ENOUGH_BYTES = 2 ** 19;
const MODELS_PER_TURN = 256;

const NEEDS_FILES = '--work-dir needs files: nothing shows that a pipe holds the same again, so save it in a file';

export const pipeRefusal = (file?: string): HmmstreamError => new HmmstreamError('usage', NEEDS_FILES, { file });

async function storedBytes(paths: readonly string[]): Promise<number> {
  let total = 0;
  for (const path of paths) {
    const size = await fileSize(path);
    if (size === undefined) throw pipeRefusal(path);
    total += size;
  }
  return total;
}

/** Of their bytes as threads load them, which takes no parsing. */
async function hashModels(models: readonly Model[], { engine = 'hmmer2' }: ScoringOptions): Promise<string> {
  const hash = createHash('sha256');
  for (let from = 0; from < models.length; from += MODELS_PER_TURN) {
    const some = models.slice(from, from + MODELS_PER_TURN);
    const { database } = createProfileDatabase(some, engine, new ProfileStore());
    some.forEach((_, index) => hash.update(readAddress(storedAt(database, index).address)));
    await turn();
  }
  return hash.digest('hex');
}

/** In place of `scoringStages`, between `source`, an unread stream of `sequenceFiles`, and annotateEValues(). */
export async function resumableStages(
  source: Readable, models: readonly Model[], options: ResumableOptions,
): Promise<{ stages: Duplex[]; folder: string; keptSequences?: number }> {
  const checkpoints = new Checkpoints(options.onWarning);
  const onWarning = (message: string): void => checkpoints.warn(message);
  const downstream = { isThresholded: true, keeper: checkpoints.windows };
  const scoring = scoringStages(models, { ...options, onWarning }, downstream);
  const inputBytes = await storedBytes(options.paths);
  const settings = Object.entries(options)
    .filter(([name, value]) => !INCIDENTAL.has(name) && value !== undefined && typeof value !== 'function').sort();
  const traits = [await inputState(options.paths, true), await hashModels(models, options), settings];
  const parts = await KeptParts.open(makeJobFolder(options.workDir, traits));
  const { start, bookmark } = checkpoints.follow(parts);
  leaveBookmarks(source, bookmark);

  const widest = Math.max(MOST_CELLS / models.reduce((nodes, { length }) => nodes + length, 0), ENOUGH_BYTES);
  const remaining = remainingTargets({
    ...options,
    start,
    position: parts.checkpoint?.position ?? 0,
    logs: parts.logs,
    spacing: (given) => Math.ceil(Math.min(Math.max(inputBytes, given, 1) / SHARES, widest)),
    onMark: (...place) => checkpoints.atMark(...place),
    onBookmark: (...place) => checkpoints.atBookmark(...place),
  });
  // It follows the stage that asks for strands or reading frames, if there is one.
  const deriving = scoring.splice(0, options.translate || options.bothStrands ? 1 : 0);
  const stages = [...deriving, remaining, ...scoring, keepResults(parts, options, (end) => checkpoints.atEnd(end))];
  return { stages, folder: parts.folder, keptSequences: parts.checkpoint?.totals.sequences };
}
