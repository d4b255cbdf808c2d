// Compares models with sequences: the SSV filter for all, the filters for some, and the domains for a few.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Hmmer3Model } from '../../model/model.js';
import type { Pipeline, TopHits, ProfileBlock } from '../../results/engine.js';
import { FILTER_NAMES } from '../../results/filter-counts.js';
import { withFlanks } from '../../results/flanks.js';
import { residuesAt } from '../../sequences/batch.js';
import { type Span, withBatch } from '../kernels/workspace.js';
import { createGate, type Gate } from '../results/limits.js';
import type { Hmmer3Settings } from '../settings.js';
import { createSsvFilter, floorFor } from './ssv-filter.js';
import { findDomains } from './domains.js';
import { FilterPipeline, type FilterThresholds, filterThresholds } from './filters.js';
import { finalScores } from './final-scores.js';
import { LoadedModel } from './loaded-model.js';
import { PreparedModel } from './prepared-model.js';

type Result = TopHits['comparisons'][number]['result'];

const INTEGER_FILTERS = FILTER_NAMES.indexOf('forward');

interface Member {
  prepared: PreparedModel;
  thresholds: FilterThresholds;
  gate: Gate;
}

/** The steps after the integer filters. There is a result only if the target has domains. */
function decode(
  loaded: LoadedModel, pipeline: FilterPipeline, span: Span, residues: Uint8Array, seed: number,
): { passes: boolean; result?: Required<Result> } {
  loaded.loadFloats();
  return loaded.space.scoped(() => {
    const whole = loaded.matrix(span, pipeline.target, 'multihit');
    const passes = pipeline.passesForward(whole.score);
    if (!passes || !Number.isFinite(whole.score)) return { passes };
    const { domains, counts, raw } = findDomains(loaded, span, residues, pipeline.target, whole, seed);
    if (domains.length === 0) return { passes };
    return { passes, result: { ...finalScores(domains, raw, span.length, false), counts, raw } };
  });
}

/** Whether the composition will be corrected is for a later stage to say, so either score may pass. */
function mayPass({ score, domains, raw }: Required<Result>, length: number, gate: Gate, index: number): boolean {
  return gate(score, index) || gate(finalScores(domains, raw, length, true).score, index);
}

export function createPipeline(group: ProfileBlock<Hmmer3Settings, Hmmer3Model>): Pipeline {
  const { settings, firstModelIndex } = group;
  const { filters, groupBy } = settings.search;
  const members = group.models.map((model, at): Member => ({
    prepared: new PreparedModel(model.hmmer3),
    thresholds: filterThresholds(model.hmmer3.statistics as ScoreStatistics, filters),
    gate: createGate(settings.search, model, firstModelIndex + at),
  }));
  const ssvFilter = createSsvFilter(
    members.map(({ prepared }) => prepared),
    members.map(({ prepared, thresholds }) => floorFor(prepared.length, thresholds.msv)),
  );

  return (batch, indexes) => withBatch(batch, (space) => {
    const comparisons: TopHits['comparisons'] = [];
    const rows = groupBy === 'model' ? members.length : space.sequenceCount;
    const filterCounts = new Uint32Array(FILTER_NAMES.length * rows);
    ssvFilter(space).forEach(({ positions, scores }, member) => space.scoped(() => {
      const { prepared, thresholds, gate } = members[member];
      const loaded = new LoadedModel(space, prepared);
      for (let at = 0; at < positions.length; at++) {
        const position = positions[at];
        const span = space.spanAt(position);
        if (span.length === 0) continue;
        const pipeline = new FilterPipeline(loaded, thresholds, span);
        const passed = pipeline.integerSteps(scores[at]);
        const row = FILTER_NAMES.length * (groupBy === 'model' ? member : position);
        for (let step = 0; step < passed; step++) filterCounts[row + step]++;
        if (passed < INTEGER_FILTERS) continue;
        const { passes, result } = decode(loaded, pipeline, span, residuesAt(batch, position), settings.samplingSeed);
        filterCounts[row + INTEGER_FILTERS] += Number(passes);
        if (result && mayPass(result, span.length, gate, indexes[position])) {
          if (settings.search.wholeDomains) {
            result.domains = withFlanks(result.domains, group.models[member], residuesAt(batch, position));
          }
          comparisons.push({ modelIndex: firstModelIndex + member, position, result });
        }
      }
    }));
    return { comparisons, misses: [], passed: { prefilter: 0, bound: 0 }, filterCounts };
  });
}
