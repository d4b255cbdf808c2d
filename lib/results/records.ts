// The records that travel from `score` to the formatters. Scores are in bits; positions count from 1.
import type { CutoffName, Model } from '../model/model.js';
import type { DomainPath } from '../model/path.js';
import type { Origin, SequenceHeader } from '../sequences/batch.js';

export interface Thresholds {
  /** The largest E-value of a hit (`-E`); 10 by default. */
  evalue?: number;
  /** The lowest score of a hit (`-T`). */
  score?: number;
  /** The same for each domain (`--domE`, `--domT`). */
  domainEvalue?: number;
  domainScore?: number;
  /** Replaces the four limits by each model's own pair of scores (`--cut_ga`, `--cut_tc`, `--cut_nc`). */
  cutoffs?: CutoffName;
  /** The number of comparisons that E-values assume (`-Z`); by default, the number really made. */
  databaseSize?: number;
}

/** The first record: what is being searched, and how. */
export interface SearchStart {
  type: 'start';
  models: readonly Model[];
  /** Whether each model gets a list of sequences (search) or each sequence a list of models (pfam). */
  groupBy: 'model' | 'sequence';
  thresholds: Thresholds;
  forward: boolean;
  /** The prefilter's pass rate, if it is on. */
  prefilter?: number;
}

export interface SequenceInfo extends SequenceHeader {
  /** How many sequences were searched before this one. When grouping by model, empty ones are not searched. */
  index: number;
  length: number;
  origin?: Origin;
}

export interface ModelInfo {
  /** Its place in the start record's `models`. */
  index: number;
  name: string;
  accession?: string;
  length: number;
}

export interface ScoredDomain extends DomainPath {
  residues: string;
  score: number;
  /** The composition correction that has been taken off `score`. */
  null2: number;
}

/** A model and a sequence that scored well enough to be aligned, with every domain of the best path. */
export interface Comparison {
  type: 'comparison';
  modelIndex: number;
  sequence: SequenceInfo;
  /** The Viterbi or Forward score of the whole sequence. */
  score: number;
  domains: ScoredDomain[];
}

/** When grouping by sequence: every comparison of this sequence has been given. */
export interface SequenceDone {
  type: 'sequence-done';
  sequence: SequenceInfo;
}

/** Pairs of a score, rounded down to whole bits, and a number of sequences. */
export type ScoreCounts = [bin: number, count: number][];

/** The last record. A stream without it was cut short. */
export interface SearchEnd {
  type: 'end';
  sequences: number;
  residues: number;
  /** How many comparisons went on from the prefilter to the bound, and from the bound to exact scoring. */
  passed: { prefilter: number; bound: number };
  /** If histograms were asked for: per model, the scores of the sequences that gave no comparison. */
  misses?: ScoreCounts[];
}

export type ScoreRecord = SearchStart | Comparison | SequenceDone | SearchEnd;

export interface Domain extends ScoredDomain {
  /** Its place, from 1, among the `domainCount` domains of the hit. */
  number: number;
  evalue: number;
}

export interface Hit {
  type: 'hit';
  model: ModelInfo;
  sequence: SequenceInfo;
  score: number;
  pvalue: number;
  evalue: number;
  domainCount: number;
  /** Those that meet the domain thresholds, in sequence order. */
  domains: Domain[];
}

/** A domain as text, with one character for each step of its path. */
export interface AlignmentRows {
  /** The model's consensus, with `.` at inserts. */
  model: string;
  /** The consensus letter where the residue is that, `+` where it scores above 0, otherwise a space. */
  match: string;
  /** Upper case at matches, lower case at inserts and `-` at deletes. */
  sequence: string;
  /** The model's CS and RF annotation, if it has any. */
  structure?: string;
  reference?: string;
}

/** A hit that stands alone, outside a stream of records: what `search` and `hits` give. */
export interface AlignedHit extends Omit<Hit, 'type' | 'domains'> {
  domains: (Domain & { alignment: AlignmentRows })[];
}

/** What HMMER 2's report tells of the candidates that it kept before Z was known, printed or not. */
export interface CandidateCounts {
  total: number;
  belowEvalueLimit: number;
  /** In bytes, as the text report shows it. */
  longestName: number;
}

/** Follows the last hit of a model or, when grouping by sequence, of a sequence. */
export interface Summary {
  type: 'summary';
  /** One of the two, by the grouping. */
  model?: ModelInfo;
  sequence?: SequenceInfo;
  /** The number of sequences, or of models, that it was compared with. */
  searched: number;
  hits: CandidateCounts;
  domains: CandidateCounts;
  histogram?: ScoreCounts;
}

export type HitRecord = SearchStart | Hit | Summary | SearchEnd;

/** About how much memory a record takes. */
export function footprint({ sequence, domains }: Comparison | Hit): number {
  const text = sequence.name.length + (sequence.description?.length ?? 0);
  return domains.reduce((bytes, { states }) => bytes + 300 + 2 * states.length, 500 + text);
}
