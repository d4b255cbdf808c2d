// Compares models with sequences (Eddy 2011): the SSV filter for all, then the MSV, bias, Viterbi and Forward filters
// for ever fewer, and domains for those that are left.
import type { Hmmer3Model } from '../../model/model.js';
import type { Pipeline, ProfileBlock, TopHits } from '../../results/engine.js';
import { FILTER_NAMES } from '../../results/filter-counts.js';
import { withFlanks } from '../../results/flanks.js';
import type { Residues } from '../../sequences/batch.js';
import { PosteriorMatrix } from '../kernels/posterior-matrix.js';
import type { SsvScores } from '../kernels/ssv-strips.js';
import { withBatch, type Workspace } from '../kernels/workspace.js';
import type { Hmmer3Settings } from '../settings.js';
import { findDomains } from './domains.js';
import { FilterPipeline } from './filters.js';
import { highestScore, sequenceScore } from './final-scores.js';
import { lengthModel } from './length-model.js';
import { LoadedModel } from './loaded-model.js';
import { type Member, membersOf } from './members.js';
import type { ModelTables } from './prepared-model.js';
import { createSsvFilter, floorFor } from './ssv-filter.js';

const MSV = 0, BIAS = 1, VITERBI = 2, FORWARD = 3;
/** Targets go through Forward and Backward in groups of about so many residues, which the second cache holds. */
const GROUP_RESIDUES = 2 ** 13;

/** The search of one batch, which the workspace holds, by the models of a block. */
class BatchSearch {
  readonly comparisons: TopHits['comparisons'] = [];
  readonly filterCounts: Uint32Array;
  readonly #isByModel: boolean;

  constructor(
    private readonly settings: Hmmer3Settings, private readonly members: readonly Member[],
    private readonly space: Workspace, private readonly batch: Residues, private readonly indexes: Float64Array,
  ) {
    this.#isByModel = settings.search.groupBy === 'model';
    this.filterCounts = new Uint32Array(FILTER_NAMES.length * (this.#isByModel ? members.length : space.sequenceCount));
  }

  /** For the targets that have passed the SSV filter. `place` is the model's in the block. */
  compare(place: number, { positions, scores }: SsvScores): void {
    const { tables, thresholds } = this.members[place];
    const loaded = new LoadedModel(this.space, tables);
    const { offsets } = this.batch;
    const candidates: FilterPipeline[] = [];
    for (let at = 0; at < positions.length; at++) {
      const position = positions[at];
      if (offsets[position] === offsets[position + 1]) continue;
      const filters = new FilterPipeline(loaded, thresholds, position);
      if (!filters.passesMsv(scores[at])) continue;
      this.#count(place, position, MSV);
      if (!filters.passesBias()) continue;
      this.#count(place, position, BIAS);
      candidates.push(filters);
    }
    const passing = FilterPipeline.passingViterbi(loaded, candidates);
    for (let first = 0, last = 0, residues = 0; last < passing.length; last++) {
      this.#count(place, passing[last].position, VITERBI);
      if ((residues += passing[last].span.length) < GROUP_RESIDUES && last < passing.length - 1) continue;
      this.#finish(place, loaded, passing.slice(first, first = last + 1));
      residues = 0;
    }
  }

  #count(place: number, position: number, filter: number): void {
    this.filterCounts[FILTER_NAMES.length * (this.#isByModel ? place : position) + filter]++;
  }

  /** For targets that have passed the Viterbi filter. */
  #finish(place: number, loaded: LoadedModel<ModelTables>, group: FilterPipeline[]): void {
    const { space } = this;
    loaded.loadFloats();
    space.scoped(() => {
      const wholes = group.map(({ span, target }) => loaded.matrix(span, target, 'multihit'));
      PosteriorMatrix.forwardAll(wholes);
      const passing = wholes.filter(({ score }, at) => {
        if (!group[at].passesForward(score)) return false;
        this.#count(place, group[at].position, FORWARD);
        return Number.isFinite(score);
      });
      PosteriorMatrix.backwardAll(passing);
      for (const whole of passing) {
        const { position } = group[wholes.indexOf(whole)];
        space.scoped(() => this.#decode(this.members[place], loaded, position, whole));
      }
    });
  }

  /** Keeps the comparison if it has domains and may be reported. */
  #decode(member: Member, loaded: LoadedModel<ModelTables>, position: number, whole: PosteriorMatrix): void {
    const { search, samplingSeed, needs: { corrects, alignments = true } = {} } = this.settings;
    const { mayReport } = member;
    const span = this.space.spanAt(position), index = this.indexes[position];
    const target = lengthModel(span.length);
    const { residues, offsets } = this.batch;
    const letters = Buffer.from(residues.buffer, residues.byteOffset + offsets[position], span.length);
    const found = findDomains(loaded, span, target, whole, {
      samplingSeed,
      letters: alignments || search.wholeDomains ? letters : undefined,
      needsOverlap: !mayReport(highestScore(whole.score, target), index),
    });
    if (!found) return;
    const { domains, counts, raw } = found;
    const { score, null2 } = sequenceScore(domains, raw, target, false);
    // Unless it is known whether a later stage will correct for composition, either score may pass.
    const mayPass = (corrects !== true && mayReport(score, index))
      || (corrects !== false && mayReport(sequenceScore(domains, raw, target, true).score, index));
    if (!mayPass) return;
    const result = { score, null2, domains, counts, raw };
    if (search.wholeDomains) result.domains = withFlanks(domains, member.model, letters);
    this.comparisons.push({ modelIndex: member.index, position, result });
  }
}

export function createPipeline(block: ProfileBlock<Hmmer3Settings, Hmmer3Model>): Pipeline {
  const { members, records } = membersOf(block);
  const floors = members.map(({ tables, thresholds }) => floorFor(tables.length, thresholds.msv));
  const ssvFilter = createSsvFilter(members.map(({ tables }) => tables), floors, records);

  return (batch, indexes) => withBatch(batch, (space) => {
    const search = new BatchSearch(block.settings, members, space, batch, indexes);
    ssvFilter(space).forEach((found, place) => {
      if (found.positions.length > 0) space.scoped(() => search.compare(place, found));
    });
    const { comparisons, filterCounts } = search;
    return { comparisons, misses: [], passed: { prefilter: 0, bound: 0 }, filterCounts };
  });
}
