// Compares models with sequences: the filters prove most comparisons to be misses, and the exact step
// aligns the rest.
import type { Model } from '../../model/model.js';
import type { Pipeline, TopHits, ProfileBlock } from '../../results/engine.js';
import { type Residues, residuesAt, sequenceCount } from '../../sequences/batch.js';
import { countScore } from '../../statistics/histogram.js';
import { reportingThreshold } from '../results/thresholds.js';
import type { Hmmer2Settings } from '../settings.js';
import type { ProfileSearch } from './profile-search.js';
import { chooseExactStep } from './exact-step.js';
import { chooseFilters } from './filters.js';
import { ExactTableCache, PreparedModel } from './prepared-model.js';
import { maskRepeats } from './xnu.js';

/** For the first few queries, making the bound's table takes longer than the bound saves. */
const TINY = { residues: 2500, earlierSequences: 6 };

/** All the blocks of a search that a thread has share one, since it may keep hundreds of them. */
const caches = new WeakMap<Hmmer2Settings, ExactTableCache>();

function masked(batch: Residues): Residues {
  const copy = { residues: batch.residues.slice(), offsets: batch.offsets };
  for (let at = 0; at < sequenceCount(batch); at++) maskRepeats(residuesAt(batch, at), residuesAt(copy, at));
  return copy;
}

function nonEmptyPositions({ offsets }: Residues): number[] {
  const positions: number[] = [];
  for (let at = 0; at < offsets.length - 1; at++) if (offsets[at + 1] > offsets[at]) positions.push(at);
  return positions;
}

/** Finds every comparison whose uncorrected score passes the reporting threshold. */
export function createPipeline({ models, firstModelIndex, settings }: ProfileBlock<Hmmer2Settings, Model>): Pipeline {
  const { search, modelCount } = settings;
  const cache = caches.get(settings) ?? new ExactTableCache();
  caches.set(settings, cache);
  const members = models.map((model, member) => ({
    modelIndex: firstModelIndex + member,
    prepared: new PreparedModel(model, search.forward, cache),
    mayReport: reportingThreshold({ ...search, modelCount }, model, firstModelIndex + member),
  }));

  return (input, indexes) => {
    const batch = settings.xnu ? masked(input) : input;
    const isTiny = batch.residues.length < TINY.residues && indexes[0] < TINY.earlierSequences;
    const filters = chooseFilters(settings, isTiny);
    const exactStep = chooseExactStep(settings, isTiny);
    const everyone = nonEmptyPositions(batch);

    const topHits: TopHits = { comparisons: [], misses: [], passed: { prefilter: 0, bound: 0 } };
    for (const { modelIndex, prepared, mayReport } of members) {
      const profileSearch: ProfileSearch = { prepared, mayReport, batch, indexes, horizons: new Map() };
      let candidates = everyone;
      for (const { name, select } of filters) {
        candidates = select(profileSearch, candidates);
        topHits.passed[name] += candidates.length;
      }

      const misses = new Map<number, number>();
      const compare = exactStep(profileSearch);
      for (const position of candidates) {
        const result = compare(position);
        if (result.domains.length > 0) topHits.comparisons.push({ modelIndex, position, result });
        else countScore(misses, result.score);
      }
      if (settings.histogram) topHits.misses.push(misses);
    }
    return topHits;
  };
}
