// Compares models with long DNA: each sequence, or window of one, on each strand. Every envelope is a comparison.
import type { Hmmer3Model } from '../../model/model.js';
import type { Pipeline, ProfileBlock, TopHits } from '../../results/engine.js';
import { FILTER_NAMES, noFilterCounts } from '../../results/filter-counts.js';
import type { FilterCounts } from '../../results/records.js';
import { type Origin, sequenceCount } from '../../sequences/batch.js';
import type { Gap, TargetWindow } from '../../sequences/target-window.js';
import { type Span, withBatch } from '../kernels/workspace.js';
import type { Hmmer3Settings } from '../settings.js';
import { duplicatesAmong, extentOf } from './duplicates.js';
import { StrandSearch } from './filters.js';
import { LaidStrands } from './laid-strands.js';
import { LongTargetModel } from './prepared-model.js';
import { divideWindow, type Division, type Stretch } from './rests.js';
import { biasLengthsOf, strandsOf, windowLengthOf } from './settings.js';

type Found = Pick<TopHits['comparisons'][number], 'origin' | 'result'>;

/** The hits of one stretch of the batch's residues, as given. `before` of their sequence come before the stretch. */
function searchStretch(
  searching: StrandSearch, laid: LaidStrands, strand: Origin['strand'], stretch: Stretch, before: number,
  passed: FilterCounts,
): Found[] {
  const [span, [first, last]] = [laid.spanOf(strand, stretch), stretch];
  const origin = { strand, start: before + (strand === '+' ? 1 : span.length) };
  const found = searching.search(span, passed).map((envelope): Found => {
    const { score, null2, sequenceFrom: from, sequenceTo: to } = envelope;
    const aligned: Stretch = strand === '+' ? [first + from - 1, first + to] : [last - to, last - from + 1];
    const residues = laid.letters(strand, aligned, searching.model.filtering.alphabet);
    return { origin, result: { score, null2, domains: [{ ...envelope, residues }] } };
  });
  if (found.length < 2) return found;
  const extents = found.map(({ result }) => extentOf(origin, result.domains[0], searching.model.statistics));
  for (const at of duplicatesAmong(extents)) found[at].result.duplicate = true;
  return found;
}

/** Grouped by model, a sequence that is longer than a block must come in windows: they are HMMER's blocks. */
export function createPipeline(block: ProfileBlock<Hmmer3Settings, Hmmer3Model>): Pipeline {
  const { models, firstModelIndex, settings: { search, samplingSeed } } = block;
  const corrects = search.longTargetOptions?.ownBackground ?? true;
  const settings = { biasLengths: biasLengthsOf(search), corrects, samplingSeed };
  const isByModel = search.groupBy === 'model';
  const members = models.map(({ hmmer3 }) =>
    new LongTargetModel(hmmer3, windowLengthOf(search, hmmer3), search.filters, corrects));

  /** What of a window is one model's to search on one strand. */
  function shareOf(searching: StrandSearch, whole: Span, strand: Origin['strand'], window: TargetWindow): Division {
    if (!isByModel) return divideWindow(searching.rests(whole, strand === '-'), window, whole.length);
    return { own: [Math.max(window.repeated - searching.model.windowLength, 0), whole.length], gaps: [] };
  }

  return (batch, _indexes, window) => withBatch(batch, (space) => {
    const { offsets } = batch;
    const strands = window?.strand ? [window.strand] : strandsOf(search);
    const laid = new LaidStrands(space, batch.residues, strands);
    const comparisons: TopHits['comparisons'] = [];
    const gaps: Gap[] = [];
    const filterCounts = new Float64Array(FILTER_NAMES.length * (isByModel ? members.length : sequenceCount(batch)));
    members.forEach((model, member) => space.scoped(() => {
      const [searching, modelIndex] = [new StrandSearch(space, laid.pairs, model, settings), firstModelIndex + member];
      for (let position = 0; position < sequenceCount(batch); position++) {
        for (const strand of strands) {
          const all: Stretch = [offsets[position], offsets[position + 1]];
          const whole = laid.spanOf(strand, all);
          if (!window && !searching.mayHaveSeeds(whole)) continue;
          const { own, gaps: left } = window ? shareOf(searching, whole, strand, window) : { own: all, gaps: [] };
          for (const gap of left) gaps.push({ modelIndex, strand, ...gap });
          if (!own || own[0] === own[1]) continue;
          const [before, passed] = [(window?.before ?? 0) + own[0] - all[0], noFilterCounts()];
          for (const found of searchStretch(searching, laid, strand, own, before, passed)) {
            comparisons.push({ modelIndex, position, ...found });
          }
          const row = FILTER_NAMES.length * (isByModel ? member : position);
          FILTER_NAMES.forEach((name, step) => filterCounts[row + step] += passed[name]);
        }
      }
    }));
    return { comparisons, misses: [], passed: { prefilter: 0, bound: 0 }, filterCounts, gaps };
  });
}
