// Compares models with sequences: the ungapped sweep for all, the filters for some, and the domains for a few.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Hmmer3Model } from '../../model/model.js';
import type { Comparer, Findings, ModelGroup } from '../../results/engine.js';
import { FILTER_NAMES } from '../../results/filter-counts.js';
import { type Residues, residuesAt } from '../../sequences/batch.js';
import { withBatch } from '../kernels/workspace.js';
import { createGate, type Gate } from '../results/limits.js';
import type { Hmmer3Settings } from '../settings.js';
import { createCandidateFinder, floorFor } from './candidates.js';
import { findDomains } from './domains.js';
import { Cascade } from './filters.js';
import { finalScores } from './final-scores.js';
import { LoadedModel } from './loaded-model.js';
import { PreparedModel } from './prepared-model.js';

type Result = Findings['comparisons'][number]['result'];

interface Member {
  prepared: PreparedModel;
  statistics: ScoreStatistics;
  gate: Gate;
}

/** `passed` counts filters. There is a result only if the target has domains. */
function compare(
  loaded: LoadedModel, { statistics }: Member, settings: Hmmer3Settings, batch: Residues, position: number,
  diagonal: number,
): { passed: number; result?: Required<Result> } {
  const span = loaded.space.spanAt(position);
  if (span.length === 0) return { passed: 0 };
  const residues = residuesAt(batch, position);
  const cascade = new Cascade(loaded, statistics, settings.search.filters, span, residues);
  const passed = cascade.integerSteps(diagonal);
  if (passed < 3) return { passed };

  loaded.loadFloats();
  return loaded.space.scoped(() => {
    const whole = loaded.lattice(span, cascade.target, 'multihit');
    if (!cascade.passesForward(whole.score)) return { passed };
    if (!Number.isFinite(whole.score)) return { passed: passed + 1 };
    const { domains, counts, raw } = findDomains(loaded, span, residues, cascade.target, whole, settings.samplingSeed);
    if (domains.length === 0) return { passed: passed + 1 };
    return { passed: passed + 1, result: { ...finalScores(domains, raw, span.length, false), counts, raw } };
  });
}

/** Whether the composition will be corrected is for a later stage to say, so either score may pass. */
function mayPass({ score, domains, raw }: Required<Result>, length: number, gate: (bits: number) => boolean): boolean {
  return gate(score) || gate(finalScores(domains, raw, length, true).score);
}

export function createComparer(group: ModelGroup<Hmmer3Settings, Hmmer3Model>): Comparer {
  const { settings, firstModelIndex } = group;
  const { filters, groupBy } = settings.search;
  const members = group.models.map((model, at): Member => ({
    prepared: new PreparedModel(model.hmmer3),
    statistics: model.hmmer3.statistics as ScoreStatistics,
    gate: createGate(settings.search, model, firstModelIndex + at),
  }));
  const findCandidates = createCandidateFinder(
    members.map(({ prepared }) => prepared),
    members.map(({ prepared, statistics }) => floorFor(prepared.length, statistics.msv, filters.msv)),
  );

  return (batch, indexes) => withBatch(batch, (space) => {
    const comparisons: Findings['comparisons'] = [];
    const rows = groupBy === 'model' ? members.length : space.sequenceCount;
    const filterCounts = new Uint32Array(FILTER_NAMES.length * rows);
    findCandidates(space).forEach((candidates, at) => space.scoped(() => {
      if (candidates.size === 0) return;
      const member = members[at];
      const loaded = new LoadedModel(space, member.prepared);
      for (const position of Uint32Array.from(candidates.keys()).sort()) {
        const { passed, result } = compare(loaded, member, settings, batch, position, candidates.get(position) ?? 0);
        const row = FILTER_NAMES.length * (groupBy === 'model' ? at : position);
        for (let step = 0; step < passed; step++) filterCounts[row + step]++;
        if (result && mayPass(result, space.spanAt(position).length, (bits) => member.gate(bits, indexes[position]))) {
          comparisons.push({ modelIndex: firstModelIndex + at, position, result });
        }
      }
    }));
    return { comparisons, misses: [], passed: { prefilter: 0, bound: 0 }, filterCounts };
  });
}
