// Compares models with long DNA: each block of each sequence, on each strand. Every envelope is a comparison.
import type { Hmmer3Model } from '../../model/model.js';
import type { Pipeline, ProfileBlock, TopHits } from '../../results/engine.js';
import { FILTER_NAMES, noFilterCounts } from '../../results/filter-counts.js';
import type { FilterCounts } from '../../results/records.js';
import { sequenceCount } from '../../sequences/batch.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { reverseComplement } from '../../sequences/strands.js';
import { ResiduePairs } from '../kernels/seed-diagonals.js';
import { withBatch } from '../kernels/workspace.js';
import type { Hmmer3Settings } from '../settings.js';
import { duplicatesAmong, extentOf } from './duplicates.js';
import { StrandSearch } from './filters.js';
import { movedOn } from './places.js';
import { LongTargetModel } from './prepared-model.js';
import { biasLengthsOf, blockLengthOf, strandsOf, windowLengthOf } from './settings.js';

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

export function createPipeline(block: ProfileBlock<Hmmer3Settings, Hmmer3Model>): Pipeline {
  const { models, firstModelIndex, settings: { search, samplingSeed } } = block;
  const corrects = search.longTargetOptions?.ownBackground ?? true;
  const settings = { biasLengths: biasLengthsOf(search), corrects, samplingSeed };
  const [strands, blockLength] = [strandsOf(search), blockLengthOf(search)];
  const members = models.map(({ hmmer3 }) =>
    new LongTargetModel(hmmer3, windowLengthOf(search, hmmer3), search.filters, corrects));

  /** The sequence is from `first` up to `last` of the batch, and its first block starts at `fresh`. */
  function searchSequence(
    searching: StrandSearch, laid: Buffer, [first, fresh, last]: number[], passed: FilterCounts,
  ): Found[] {
    const { model, space } = searching;
    return strands.flatMap((strand) => {
      const origin = { strand, start: strand === '+' ? 1 : last - first };
      const found: Found[] = [];
      for (let next = fresh; next < last; next += blockLength) {
        const [from, to] = [Math.max(first, next - model.windowLength), Math.min(next + blockLength, last)];
        const [start, before] = strand === '+' ? [from, from - first] : [laid.length - to, last - to];
        for (const envelope of searching.search({ start: space.residues + start, length: to - from }, passed)) {
          const { score, null2, sequenceFrom, sequenceTo } = envelope;
          const residues = shown(laid.subarray(start + sequenceFrom - 1, start + sequenceTo), model);
          found.push({ origin, result: { score, null2, domains: [movedOn({ ...envelope, residues }, before)] } });
        }
      }
      if (found.length < 2) return found;
      const extents = found.map(({ result }) => extentOf(origin, result.domains[0], model.statistics));
      for (const at of duplicatesAmong(extents)) found[at].result.duplicate = true;
      return found;
    });
  }

  return (batch, _indexes, repeated = 0) => {
    const { offsets } = batch;
    const laid = layStrands(batch.residues, strands);
    const comparisons: TopHits['comparisons'] = [];
    const isByModel = search.groupBy === 'model';
    const filterCounts = new Float64Array(FILTER_NAMES.length * (isByModel ? members.length : sequenceCount(batch)));
    withBatch({ residues: laid, offsets: Uint32Array.of(0, laid.length) }, (space) => {
      const pairs = new ResiduePairs(space, space.spanAt(0), dna);
      members.forEach((model, member) => space.scoped(() => {
        const searching = new StrandSearch(space, pairs, model, settings);
        for (let position = 0; position < sequenceCount(batch); position++) {
          const first = offsets[position], last = offsets[position + 1], end = laid.length;
          if (!searching.mayHaveSeeds(first, last) && !searching.mayHaveSeeds(end - last, end - first)) continue;
          const passed = noFilterCounts();
          for (const found of searchSequence(searching, laid, [first, first + repeated, last], passed)) {
            comparisons.push({ modelIndex: firstModelIndex + member, position, ...found });
          }
          const row = FILTER_NAMES.length * (isByModel ? member : position);
          FILTER_NAMES.forEach((name, step) => filterCounts[row + step] += passed[name]);
        }
      }));
    });
    return { comparisons, misses: [], passed: { prefilter: 0, bound: 0 }, filterCounts };
  };
}
