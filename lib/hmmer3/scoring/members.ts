// The models of a block as the pipeline uses them, whether they are in memory or still in a pressed library.
import type { ScoreStatistics } from '../../model/hmmer3-parameters.js';
import type { Hmmer3Model } from '../../model/model.js';
import type { ProfileBlock } from '../../results/engine.js';
import type { RecordTable } from '../kernels/ssv-records.js';
import { lazyProfiles } from '../pressing/lazy-profile.js';
import { reportingThreshold, type ReportingThreshold } from '../results/limits.js';
import type { Hmmer3Settings } from '../settings.js';
import { type FilterThresholds, filterThresholds } from './filters.js';
import { type ModelTables, PreparedModel } from './prepared-model.js';

export class Member {
  readonly thresholds: FilterThresholds;
  #model?: Hmmer3Model;
  #mayReport?: ReportingThreshold;

  /** `index` is the model's in the search. */
  constructor(
    private readonly settings: Hmmer3Settings, readonly index: number, readonly tables: ModelTables,
    statistics: ScoreStatistics, private readonly load: () => Hmmer3Model,
  ) {
    this.thresholds = filterThresholds(statistics, settings.search.filters);
  }

  get model(): Hmmer3Model {
    return this.#model ??= this.load();
  }

  get mayReport(): ReportingThreshold {
    return this.#mayReport ??= reportingThreshold(this.settings.search, this.model, this.index);
  }
}

export function membersOf(
  { models, lazy, settings, firstModelIndex }: ProfileBlock<Hmmer3Settings, Hmmer3Model>,
): { members: Member[]; records?: RecordTable[] } {
  if (!lazy) {
    const members = models.map((model, at) => new Member(
      settings, firstModelIndex + at, new PreparedModel(model.hmmer3), model.hmmer3.statistics as ScoreStatistics,
      () => model,
    ));
    return { members };
  }
  const profiles = lazyProfiles(lazy);
  const members = profiles.map((profile, at) => new Member(
    settings, firstModelIndex + at, profile, profile.record.statistics,
    () => lazy.model(at, profile.record.offsets.model),
  ));
  return { members, records: profiles.map(({ ssvTable }) => ssvTable) };
}
