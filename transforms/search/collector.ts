// Takes the results of a search's tasks in order. It adds up their counts, gives their keys the true indexes of their
// sequences, and joins those of one block of targets into blocks of results.
import { bodyLength, type Row, rowsOf } from '../../lib/base/rows.js';
import { addFilterRow, FILTER_NAMES, noFilterCounts } from '../../lib/results/filter-counts.js';
import { sequenceIndexAt, shiftKeys } from '../../lib/results/keys.js';
import { sequenceBody } from '../../lib/results/packed-results.js';
import type { Comparison, FilterCounts, SearchEnd, SequenceDone } from '../../lib/results/records.js';
import type { TargetWindow } from '../../lib/sequences/target-window.js';
import { addCounts, sortedBins } from '../../lib/statistics/histogram.js';
import { WindowJoiner } from './join-windows.js';
import { BLOCK_BODY_BYTES, type BlockOrigin, ResultBlock, type ResultContent } from './result-block.js';
import { packComparisons, type PackedComparisons, packTargets, type Searched } from './search-task.js';

type Results = ResultBlock<Comparison | SequenceDone>;

/** A sequence's summary is about as much work to write as this many bytes of comparisons. */
const SUMMARY_WEIGHT = 400;
/** The comparisons of a sequence that was cut into windows leave in blocks of this many. */
const JOINED_AT_ONCE = 256;

/** Gives the keys the true indexes of their sequences. */
function keysOf(parts: readonly PackedComparisons[], firstIndex: number): ResultContent['keys'] {
  for (const { heads, correctedHeads } of parts) {
    shiftKeys(heads, firstIndex);
    if (correctedHeads) shiftKeys(correctedHeads, firstIndex);
  }
  return (isCorrected) => {
    const keys = parts.map(({ heads, correctedHeads = heads, bodies }) =>
      rowsOf({ heads: isCorrected ? correctedHeads : heads, bodies }));
    return keys.length === 1 ? keys[0] : keys.flat().sort((a, b) => sequenceIndexAt(a) - sequenceIndexAt(b));
  };
}

export class Collector {
  readonly totals = { sequences: 0, residues: 0, candidates: 0 };
  readonly #passed: SearchEnd['passed'] = { prefilter: 0, bound: 0 };
  readonly #misses?: Map<number, number>[];
  readonly #modelFilters?: FilterCounts[];
  /** Of the block of targets that is being collected: its first result, and those with comparisons. */
  #first?: Searched;
  #parts: Searched[] = [];
  #joiner?: WindowJoiner;
  /** When grouping by sequence: the filter counts of a sequence's windows so far. */
  #windowFilters?: Float64Array;

  constructor(private readonly origin: BlockOrigin, hasHistograms: boolean) {
    const { models, filters, groupBy } = origin.start;
    this.#misses = hasHistograms ? models.map(() => new Map()) : undefined;
    this.#modelFilters = filters && groupBy === 'model' ? models.map(noFilterCounts) : undefined;
  }

  add(searched: Searched, firstModel: number): void {
    const { passed, misses, filterCounts } = searched;
    const [modelFilters, sequenceFilters] = [this.#modelFilters, this.#first?.filterCounts];
    this.#passed.prefilter += passed.prefilter;
    this.#passed.bound += passed.bound;
    misses.forEach((bins, member) => this.#misses && addCounts(this.#misses[firstModel + member], bins));
    if (filterCounts && modelFilters) {
      const rows = filterCounts.length / FILTER_NAMES.length;
      for (let row = 0; row < rows; row++) addFilterRow(modelFilters[firstModel + row], filterCounts, row);
    } else if (filterCounts && sequenceFilters) {
      for (let at = 0; at < filterCounts.length; at++) sequenceFilters[at] += filterCounts[at];
    }
    this.#first ??= searched;
    if (searched.comparisonCount > 0) this.#parts.push(searched);
    this.totals.candidates += searched.comparisonCount;
  }

  /** Once every task of a block of targets has been added. */
  endBlock(window?: TargetWindow): Iterable<Results> {
    const [first, parts, firstIndex] = [this.#first as Searched, this.#parts.splice(0), this.totals.sequences];
    this.#first = undefined;
    if (!window || window.isLast) this.totals.sequences += first.sequences;
    this.totals.residues += first.residues - (window?.repeated ?? 0);
    if (window) return this.#ofWindow(first, parts, window, firstIndex);
    if (first.targetBodies) return this.#bySequence(first, keysOf(parts, firstIndex)(false), firstIndex);
    return this.#byModel(parts, firstIndex);
  }

  end(): SearchEnd {
    const { sequences, residues } = this.totals;
    const filters = this.#modelFilters && { filters: this.#modelFilters };
    const misses = this.#misses?.map(sortedBins);
    return { type: 'end', sequences, residues, passed: this.#passed, misses, ...filters };
  }

  close(): void {
    this.#joiner?.close();
  }

  #byModel(parts: readonly PackedComparisons[], firstIndex: number): Results[] {
    const keys = keysOf(parts, firstIndex);
    return parts.length > 0 ? [new ResultBlock(this.origin, { keys, isCorrected: false, steps: [] })] : [];
  }

  /** The engine of long targets has made the composition correction, so one key serves with and without. */
  * #ofWindow(first: Searched, parts: Searched[], { whole }: TargetWindow, index: number): Generator<Results> {
    const { start } = this.origin;
    const joiner = this.#joiner ??= new WindowJoiner(start);
    for (const part of parts) joiner.add(part);
    const filterCounts = first.filterCounts?.map((count, at) => count + (this.#windowFilters?.[at] ?? 0));
    this.#windowFilters = whole ? undefined : filterCounts;
    if (!whole) return;
    if (first.targetBodies) {
      const keys = keysOf([packComparisons(start, [...joiner.drain(whole)], false)], index)(false);
      const described = packTargets([sequenceBody({ ...whole, residues: undefined })]);
      return yield* this.#bySequence({ ...first, ...described, filterCounts }, keys, index);
    }
    const joined: Comparison[] = [];
    const block = (): Results[] => this.#byModel([packComparisons(start, joined.splice(0), false)], index);
    for (const comparison of joiner.drain(whole)) if (joined.push(comparison) === JOINED_AT_ONCE) yield* block();
    if (joined.length > 0) yield* block();
  }

  /** Whole sequences go through all their steps together, so nobody reads the scores of these keys. */
  * #bySequence(first: Searched, all: Row[], firstIndex: number): Generator<Results> {
    const { targetBodies, targetStarts: starts } = first as Required<Searched>;
    for (let from = 0, to = 0, next = 0; to < first.sequences; from = to) {
      const keys: Row[] = [];
      for (let bytes = 0; to < first.sequences && bytes < BLOCK_BODY_BYTES; bytes += SUMMARY_WEIGHT, to++) {
        for (; next < all.length && sequenceIndexAt(all[next]) === firstIndex + to; next++) {
          keys.push(all[next]);
          bytes += bodyLength(all[next]);
        }
      }
      const sequences = {
        bodies: new Uint8Array(targetBodies.subarray(starts[from], starts[to])),
        firstIndex: firstIndex + from,
        filterCounts: first.filterCounts?.slice(FILTER_NAMES.length * from, FILTER_NAMES.length * to),
      };
      yield new ResultBlock(this.origin, { keys: () => keys, isCorrected: false, sequences, steps: [] });
    }
  }
}
