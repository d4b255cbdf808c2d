// The tasks that write the lines of a part and read them again, and the one that tells how much a text of FASTA holds.
import { joinPieces } from '../../../lib/base/bytes.js';
import { exactLine, parseExactLine } from '../../../lib/base/exact-json.js';
import type { Page } from '../../../lib/base/rows.js';
import { engineOf } from '../../../lib/engines/index.js';
import { fromPlainModel } from '../../../lib/engines/plain-models.js';
import type { PendingResults } from '../../../lib/engines/steps.js';
import type { BlockLog } from '../../../lib/formats/sequences/parse-log.js';
import { packModel } from '../../../lib/model/packed-model.js';
import { FILTER_NAMES } from '../../../lib/results/filter-counts.js';
import { sequenceBody, unpackResults } from '../../../lib/results/packed-results.js';
import type { Comparison, SearchStart, SequenceDone } from '../../../lib/results/records.js';
import { sequenceCount } from '../../../lib/sequences/batch.js';
import { type PathRange, readLineRange } from '../../io/path-ranges.js';
import { type ProfileDatabase, storedAt } from '../../models/profile-database.js';
import { loadProfile } from '../../models/stored-profiles.js';
import { parseText, type TargetText } from '../../sequences/targets.js';
import { type SearchJob, searchOnThread } from '../search-job.js';
import { packComparisons } from '../search-task.js';

export type EngineChoice = Pick<SearchStart, 'engine'>;

function formatModelLines(database: ProfileDatabase, search: EngineChoice, from: number, to: number): Uint8Array {
  const line = (index: number): string => exactLine(engineOf(search).toPlain(loadProfile(storedAt(database, index))));
  return joinPieces(Array.from({ length: to - from }, (_, at) => line(from + at))).bytes;
}

/** Gives the models packed, end to end. */
function parseModelLines(range: PathRange, search: EngineChoice): { bytes: Uint8Array; lengths: number[] } {
  return joinPieces(readLineRange(range).map((line) => packModel(fromPlainModel(parseExactLine(line), search))));
}

function formatResultLines(_job: SearchJob, results: PendingResults): Uint8Array {
  return joinPieces(Array.from(unpackResults(results), (record) => `${JSON.stringify(record)}\n`)).bytes;
}

/** The keys and bodies of comparisons and, when grouping by sequence, their sequences. */
export type ParsedResults = Page & Pick<PendingResults, 'sequences'>;

/** `shift` is added to the indexes of the sequences. */
function parseResultLines(job: SearchJob, range: PathRange, shift: number): ParsedResults {
  const records = readLineRange(range).map((line) => JSON.parse(line) as Comparison | SequenceDone);
  for (const { sequence } of records) sequence.index += shift;
  const comparisons = records.filter((record) => record.type === 'comparison');
  const done = records.filter((record) => record.type === 'sequence-done');
  // A part's scores are final.
  const { heads, bodies } = packComparisons(searchOnThread(job).start, comparisons, false);
  const counts = done.flatMap(({ filters }) => (filters ? FILTER_NAMES.map((name) => filters[name]) : []));
  const sequences = done.at(0) && {
    bodies: joinPieces(done.map(({ sequence }) => sequenceBody(sequence))).bytes,
    firstIndex: done[0].sequence.index,
    filterCounts: counts.length > 0 ? Float64Array.from(counts) : undefined,
  };
  return { heads, bodies, sequences };
}

export interface TextSize {
  records: number;
  residues: number;
  log: BlockLog;
}

function measureText(text: TargetText): TextSize {
  const size: TextSize = { records: 0, residues: 0, log: { lines: 0, notes: [] } };
  for (const batch of parseText(text, (log) => size.log = log, true)) {
    size.records += sequenceCount(batch);
    size.residues += batch.residues.length;
  }
  return size;
}

export const PART_JOBS = { formatModelLines, parseModelLines, formatResultLines, parseResultLines, measureText };
