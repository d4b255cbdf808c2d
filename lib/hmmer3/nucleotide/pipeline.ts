// Compares models with long DNA: each sequence, or window of one, on each strand. Every envelope is a comparison.
import type { Hmmer3Model } from '../../model/model.js';
import type { Pipeline, ProfileBlock, TopHits } from '../../results/engine.js';
import { FILTER_NAMES, noFilterCounts } from '../../results/filter-counts.js';
import type { FilterCounts } from '../../results/records.js';
import { type Origin, sequenceCount } from '../../sequences/batch.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { reverseComplement } from '../../sequences/strands.js';
import type { Gap, TargetWindow } from '../../sequences/target-window.js';
import { ResiduePairs } from '../kernels/seed-diagonals.js';
import { withBatch } from '../kernels/workspace.js';
import type { Hmmer3Settings } from '../settings.js';
import { duplicatesAmong, extentOf } from './duplicates.js';
import { StrandSearch } from './filters.js';
import { LongTargetModel } from './prepared-model.js';
import { divideWindow, type Stretch } from './rests.js';
import { biasLengthsOf, strandsOf, windowLengthOf } from './settings.js';

type Found = Pick<TopHits['comparisons'][number], 'origin' | 'result'>;

const { dna } = HMMER3_ALPHABETS;
const GAP = '-'.charCodeAt(0);
/** For each byte, the letter that a DNA model shows for it, and for its complement. */
const SHOWN = dna.codes.map((code) => dna.symbols.charCodeAt(code));
const COMPLEMENTS = reverseComplement(SHOWN).reverse().map((letter, byte) => (SHOWN[byte] === GAP ? GAP : letter));

/** The residues as given, and then the reverse complement of them all, if each is wanted. */
function layStrands(residues: Uint8Array, strands: readonly string[]): Buffer {
  const { length } = residues;
  const laid = Buffer.allocUnsafeSlow(strands.length * length);
  const last = laid.length - 1;
  if (strands.includes('+')) laid.set(residues);
  if (strands.includes('-')) for (let at = 0; at < length; at++) laid[last - at] = COMPLEMENTS[residues[at]];
  return laid;
}

function shown(residues: Uint8Array, { filtering: { alphabet } }: LongTargetModel): string {
  return Buffer.from(residues.map((byte) => alphabet.symbols.charCodeAt(alphabet.codes[byte]))).toString('latin1');
}

/** The hits of one stretch of the batch's residues, as given. `before` of their sequence come before the stretch. */
function searchStretch(
  searching: StrandSearch, laid: Buffer, strand: Origin['strand'], [from, to]: Stretch, before: number,
  passed: FilterCounts,
): Found[] {
  const { model, space } = searching;
  const [start, length] = [strand === '+' ? from : laid.length - to, to - from];
  const origin = { strand, start: before + (strand === '+' ? 1 : length) };
  const found = searching.search({ start: space.residues + start, length }, passed).map((envelope): Found => {
    const { score, null2, sequenceFrom, sequenceTo } = envelope;
    const residues = shown(laid.subarray(start + sequenceFrom - 1, start + sequenceTo), model);
    return { origin, result: { score, null2, domains: [{ ...envelope, residues }] } };
  });
  if (found.length < 2) return found;
  const extents = found.map(({ result }) => extentOf(origin, result.domains[0], model.statistics));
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

  return (batch, _indexes, window) => {
    const { offsets, residues: { length } } = batch;
    const strands = window?.strand ? [window.strand] : strandsOf(search);
    const laid = layStrands(batch.residues, strands);
    const comparisons: TopHits['comparisons'] = [];
    const gaps: Gap[] = [];
    const filterCounts = new Float64Array(FILTER_NAMES.length * (isByModel ? members.length : sequenceCount(batch)));

    /** What of the window is this model's to search on this strand. */
    function shareOf(
      searching: StrandSearch, modelIndex: number, strand: Origin['strand'], place: TargetWindow,
    ): Stretch | undefined {
      if (isByModel) return [Math.max(place.repeated - searching.model.windowLength, 0), length];
      const rests = searching.rests(strand === '+' ? 0 : laid.length - length, length, strand === '-');
      const division = divideWindow(rests, place, length);
      for (const gap of division.gaps) gaps.push({ modelIndex, strand, ...gap });
      return division.own;
    }

    withBatch({ residues: laid, offsets: Uint32Array.of(0, laid.length) }, (space) => {
      const pairs = new ResiduePairs(space, space.spanAt(0), dna);
      members.forEach((model, member) => space.scoped(() => {
        const [searching, modelIndex] = [new StrandSearch(space, pairs, model, settings), firstModelIndex + member];
        for (let position = 0; position < sequenceCount(batch); position++) {
          const first = offsets[position], last = offsets[position + 1], end = laid.length;
          const isQuiet = !searching.mayHaveSeeds(first, last) && !searching.mayHaveSeeds(end - last, end - first);
          if (isQuiet && !window) continue;
          const passed = noFilterCounts();
          for (const strand of strands) {
            const own: Stretch | undefined = window ? shareOf(searching, modelIndex, strand, window) : [first, last];
            if (!own || own[0] === own[1]) continue;
            const before = (window?.before ?? 0) + own[0] - first;
            for (const found of searchStretch(searching, laid, strand, own, before, passed)) {
              comparisons.push({ modelIndex, position, ...found });
            }
          }
          const row = FILTER_NAMES.length * (isByModel ? member : position);
          FILTER_NAMES.forEach((name, step) => filterCounts[row + step] += passed[name]);
        }
      }));
    });
    return { comparisons, misses: [], passed: { prefilter: 0, bound: 0 }, filterCounts, gaps };
  };
}
