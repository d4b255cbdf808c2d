// What an engine is: the few things in which one way to score differs from another. Stages ask it for them.
import type { Model } from '../model/model.js';
import type { Origin, Residues } from '../sequences/batch.js';
import type { Gap, TargetWindow } from '../sequences/target-window.js';
import type { Key, RankedKey } from './keys.js';
import type { Rank, Rankable } from './rank.js';
import type {
  AlignmentRows, CandidateCounts, Comparison, EngineName, Hit, ScoredDomain, SearchEnd, SearchStart, Summary,
} from './records.js';

/** The options of `score` that decide what is compared, and how. An engine refuses those that are not its own. */
export interface EngineOptions {
  /** `model` lists each model's sequences, as search does (the default); `sequence` is pfam's way round. */
  groupBy?: SearchStart['groupBy'];
  /** Given here because they decide what is worth aligning. Later stages read them from the start record. */
  thresholds?: SearchStart['thresholds'];
  /** hmmer2: scores whole sequences by the sum over all paths, not by the best path. */
  forward?: boolean;
  /** hmmer2: masks short tandem repeats in proteins. */
  xnu?: boolean;
  /** hmmer2: counts every sequence's exact score, so rules out the bound and the prefilter. Needs grouping by model. */
  histogram?: boolean;
  /** hmmer2: turns on the lossy prefilter. A number is the share of unrelated sequences that it lets through. */
  prefilter?: boolean | number;
  /** hmmer2: `false` scores every sequence exactly. The records are the same, only slower. */
  bound?: boolean;
  /** hmmer3: changes the filters; `false` turns them all off (`--max`). */
  filters?: Partial<NonNullable<SearchStart['filters']>> | false;
  /** hmmer3: seeds the sampling that splits a region into domains; 42 by default, and 0 for an arbitrary seed. */
  seed?: number;
  /** hmmer3: aligns each reported domain to the whole model too. `score` only keeps the residues that this needs. */
  wholeDomains?: boolean;
  /** hmmer3: searches DNA of any length on both strands, as nhmmer does. `databaseSize` then counts residues. */
  longTargets?: boolean | SearchStart['longTargetOptions'];
  /** `false` leaves out the composition correction. `score` itself makes that only with `longTargets`. */
  correctNull2?: boolean;
}

/** What the stages after a search will use, where that is known. It lets an engine leave out work, and it need not. */
export interface OutputNeeds {
  /** Whether scores will be corrected for composition. Only that score then has to pass the running threshold. */
  corrects?: boolean;
  /** `false` if nothing reads a domain's states, residues or posteriors, which may then be empty. */
  alignments?: boolean;
}

/** A search without its models, as the threads are told it. An engine may add settings of its own. */
export interface SearchSettings extends Pick<OutputNeeds, 'corrects'> {
  search: Omit<SearchStart, 'type' | 'models'>;
  modelCount: number;
}

/** Models that stay in a pressed library until they are needed. `offset` is where one starts in the `.h3m`. */
export interface LazyProfiles<Member> {
  /** Their records of the `.h3f`, end to end. These bytes must not change while the pipeline is in use. */
  filterRecords: Uint8Array;
  /** For the Viterbi and Forward filters. The arrays need hold only until the next call. */
  core(member: number, offset: number, length: number): Record<'match' | 'transitions', Float32Array>;
  /** Asked for once, and only if a sequence passes every filter. */
  model(member: number, offset: number): Member;
}

/** Consecutive models of a search. */
export interface ProfileBlock<Settings = SearchSettings, Member = unknown> {
  /** As `Engine.toPlain` gave them. */
  models: readonly Member[];
  /** hmmer3: for a block of a pressed library, which stands in for `models`. */
  lazy?: LazyProfiles<Member>;
  firstModelIndex: number;
  settings: Settings;
}

/** What a group of models found in a batch. */
export interface TopHits {
  /** By model, then by `position`, the sequence's place in the batch. */
  comparisons: {
    modelIndex: number;
    position: number;
    /** The strand, if the engine itself searches both. */
    origin?: Origin;
    result: Omit<Comparison, 'type' | 'modelIndex' | 'sequence'>;
  }[];
  /** With histograms: for each model of the group, the scores of the other sequences. */
  misses: Map<number, number>[];
  passed: SearchEnd['passed'];
  /** If the engine has filters to report: four counts for each model of the group or, by sequence, each sequence. */
  filterCounts?: Uint32Array | Float64Array;
  /** What it has left of a window. */
  gaps?: Gap[];
}

/**
 * Finds every comparison that may pass the running threshold. `indexes` gives each sequence's index in the search.
 * With `window`, the batch is one window of a long target.
 */
export type Pipeline = (batch: Residues, indexes: Float64Array, window?: TargetWindow) => TopHits;

export type Counts = Pick<Summary, 'hits' | 'domains'>;

export function noCounts(): Counts {
  const counts = (): CandidateCounts => ({ total: 0, belowEvalueLimit: 0, longestName: 0 });
  return { hits: counts(), domains: counts() };
}

/** The numbers that turn P-values into E-values: Z for hits, and domZ for conditional E-values. */
export interface SearchSpace {
  databaseSize: number;
  reportedHits: number;
}

/** Applies the thresholds to the comparisons of one model. All but `hitOf` needs only their keys. */
export interface Thresholder {
  /** Whether a score counts as a candidate, by what is known when its sequence is read. */
  passesRunningThreshold(score: number, sequenceIndex: number): boolean;
  keyOf(comparison: Comparison): RankedKey;
  isReported(key: Key, databaseSize: number): boolean;
  /** Counts a candidate, and tells whether it is reported. */
  count(key: Key, space: SearchSpace, counted: Counts): boolean;
  /** The hit of a reported comparison, unless a table's limits on its domains leave none. */
  hitOf(comparison: Comparison, space: SearchSpace): Hit | undefined;
}

export type ShownDomain = Pick<ScoredDomain, 'modelFrom' | 'states' | 'residues' | 'posteriors' | 'background'>;

export interface Engine<Settings extends SearchSettings = SearchSettings, Member = unknown> {
  name: EngineName;
  /** Fails if the options are not this engine's, or do not suit the models. */
  configure(models: readonly Model[], options: EngineOptions, needs?: OutputNeeds): Settings;
  /** Whether a sequence without residues counts as searched. */
  countsEmptySequences(groupBy: SearchStart['groupBy']): boolean;
  /** All that the engine uses of a model, as plain data: what goes to threads, and into shards' parts. */
  toPlain(model: Model): Member;
  /** The other way round, if that is not a model itself. */
  fromPlain?(member: Member): Model;
  /** Runs on a thread, and keeps the group's tables for as long as it is held. */
  createPipeline(group: ProfileBlock<Settings, Member>): Pipeline;
  correctComposition(search: SearchStart, comparison: Comparison): Comparison;
  createThresholder(search: SearchStart, modelIndex: number): Thresholder;
  /** Whether a hit can be thresholded only when the number of reported hits is known. */
  needsHitCount(search: SearchStart): boolean;
  /** Where a hit stands among those of its model or, when they are grouped by sequence, of its sequence. */
  ranking(search: SearchStart): (hit: Rankable) => Rank;
  alignmentRows(model: Model, domain: ShownDomain): AlignmentRows;
}
