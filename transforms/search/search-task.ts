// The one task of every search: a block of targets × blocks of profiles. It reads, parses, translates and scores,
// and gives counts, a key for each comparison, and the comparisons as bytes.
import { joinPieces } from '../../lib/base/bytes.js';
import { HeadWriter } from '../../lib/base/rows.js';
import { engineOf } from '../../lib/engines/index.js';
import { thresholdersOf } from '../../lib/engines/steps.js';
import type { BlockLog } from '../../lib/formats/sequences/parse-log.js';
import type { TopHits } from '../../lib/results/engine.js';
import { FILTER_NAMES } from '../../lib/results/filter-counts.js';
import { writeKey } from '../../lib/results/keys.js';
import { BodyWriter, sequenceBody } from '../../lib/results/packed-results.js';
import type { Comparison, SearchStart, SequenceInfo } from '../../lib/results/records.js';
import { decodeText, describeSequence, residuesAt, sequenceCount, sequenceIndexes } from '../../lib/sequences/batch.js';
import { addCounts } from '../../lib/statistics/histogram.js';
import { decodeTargets, type Targets } from '../sequences/targets.js';
import { type ProfileRange, type SearchJob, searchOnThread } from './search-job.js';

export interface SearchTask {
  profiles: readonly ProfileRange[];
  /** The index of the first target. It may be too low: that lets through comparisons that later stages drop. */
  firstIndex: number;
  /** Whether these models may be needed again. */
  keepsTables: boolean;
  /** When grouping by sequence, one of the tasks of a block describes all its targets. */
  describesTargets?: boolean;
}

/** Sequence indexes count from the start of the block. */
export interface Searched extends Pick<TopHits, 'passed' | 'misses' | 'gaps'> {
  filterCounts?: Float64Array;
  sequences: number;
  residues: number;
  log?: BlockLog;
  /** By sequence, and then by model. Keys come without null2 and with it, unless it is known which will be used. */
  comparisonCount: number;
  bodies: Uint8Array;
  heads: Float64Array;
  correctedHeads?: Float64Array;
  /** The bodies of all the targets, and where each starts. */
  targetBodies?: Uint8Array;
  targetStarts?: Uint32Array;
}

/** Adds a table of filter counts to a larger one, which grows if need be. */
function addRows(total: number[], rows: ArrayLike<number>, firstRow: number): void {
  const start = FILTER_NAMES.length * firstRow;
  while (total.length < start + rows.length) total.push(0);
  for (let at = 0; at < rows.length; at++) total[start + at] += rows[at];
}

export type PackedComparisons = Pick<Searched, 'comparisonCount' | 'bodies' | 'heads' | 'correctedHeads'>;

/** `corrects` tells whether scores will be corrected for composition, if that is known. */
export function packComparisons(search: SearchStart, comparisons: Comparison[], corrects?: boolean): PackedComparisons {
  const engine = engineOf(search);
  const thresholderOf = thresholdersOf(search);
  const [bodies, heads] = [new BodyWriter(), new HeadWriter()];
  const correctedHeads = corrects === undefined ? new HeadWriter() : undefined;
  for (const comparison of comparisons) {
    const corrected = corrects === false ? comparison : engine.correctComposition(search, comparison);
    const thresholder = thresholderOf(comparison.modelIndex);
    const length = bodies.add(comparison, corrected);
    writeKey(heads, thresholder.keyOf(corrects ? corrected : comparison), length);
    if (correctedHeads) writeKey(correctedHeads, thresholder.keyOf(corrected), length);
  }
  const comparisonCount = comparisons.length;
  return { comparisonCount, bodies: bodies.finish(), heads: heads.finish(), correctedHeads: correctedHeads?.finish() };
}

const bySequence = (a: Comparison, b: Comparison): number => a.sequence.index - b.sequence.index;

export function packTargets(bodies: string[]): Pick<Searched, 'targetBodies' | 'targetStarts'> {
  const { bytes, lengths } = joinPieces(bodies);
  const targetStarts = new Uint32Array(lengths.length + 1);
  lengths.forEach((length, at) => targetStarts[at + 1] = targetStarts[at] + length);
  return { targetBodies: bytes, targetStarts };
}

export function searchBlock(job: SearchJob, targets: Targets, task: SearchTask): Searched {
  const { profiles, firstIndex, keepsTables, describesTargets } = task;
  const search = searchOnThread(job);
  const { groupBy, filters } = search.start;
  const countsEmpty = engineOf(search.start).countsEmptySequences(groupBy);
  const hasResidues = search.start.wholeSequences && !targets.window;
  const totals = { sequences: 0, residues: 0, passed: { prefilter: 0, bound: 0 }, misses: [] as Map<number, number>[] };
  const comparisons: Comparison[] = [];
  const described: string[] = [];
  const filterCounts: number[] = [];
  let log: BlockLog | undefined;
  let gaps: Searched['gaps'];

  for (const batch of decodeTargets(targets, (last) => log = last, true)) {
    const indexes = sequenceIndexes(batch, firstIndex + totals.sequences, countsEmpty);
    const describe = (at: number): SequenceInfo => describeSequence(batch, at, indexes[at] - firstIndex);
    for (const range of profiles) {
      const found = search.pipelineFor(range, keepsTables)(batch, indexes, targets.window);
      if (found.gaps?.length) gaps = [...gaps ?? [], ...found.gaps];
      const firstMember = range[0] - profiles[0][0];
      for (const { modelIndex, position, origin, result } of found.comparisons) {
        const sequence = origin ? { ...describe(position), origin } : describe(position);
        if (hasResidues) sequence.residues = decodeText(residuesAt(batch, position));
        comparisons.push({ type: 'comparison', modelIndex, sequence, ...result });
      }
      totals.passed.prefilter += found.passed.prefilter;
      totals.passed.bound += found.passed.bound;
      found.misses.forEach((bins, member) => addCounts(totals.misses[firstMember + member] ??= new Map(), bins));
      const firstRow = groupBy === 'model' ? firstMember : totals.sequences;
      if (found.filterCounts) addRows(filterCounts, found.filterCounts, firstRow);
    }
    for (let at = 0; describesTargets && at < sequenceCount(batch); at++) described.push(sequenceBody(describe(at)));
    totals.sequences = indexes[indexes.length - 1] - firstIndex;
    totals.residues += batch.residues.length;
  }

  return {
    ...totals,
    log,
    gaps,
    filterCounts: filters && Float64Array.from(filterCounts),
    ...packComparisons(search.start, comparisons.sort(bySequence), job.settings.corrects),
    ...(describesTargets && packTargets(described)),
  };
}

/** How many of the targets count as searched. */
export function countTargets(targets: Targets, countsEmpty: boolean): number {
  let count = 0;
  for (const batch of decodeTargets(targets, () => {}, true)) {
    count = sequenceIndexes(batch, count, countsEmpty).at(-1) as number;
  }
  return count;
}
