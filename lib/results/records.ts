// The records that travel from `score` to the formatters. Scores are in bits; positions count from 1.
import type { CutoffTable } from '../model/model-table.js';
import type { CutoffName, Model } from '../model/model.js';
import type { DomainPath } from '../model/path.js';
import type { Origin, Sequence, SequenceHeader } from '../sequences/batch.js';

export type EngineName = 'hmmer2' | 'hmmer3';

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
  /** The same from a table, which comes before `cutoffs`. Without a score for domains, their own limits apply. */
  cutoffTable?: CutoffTable;
  /** Gives a model that has no such cutoff the other limits. Otherwise it is an error. */
  cutoffFallback?: boolean;
  /** The number of comparisons that E-values assume (`-Z`); by default, the number really made. */
  databaseSize?: number;
  /** hmmer3: the limits for a reported hit to be included (`--incE`, 0.01 by default; `--incT`). */
  inclusionEvalue?: number;
  inclusionScore?: number;
  /** hmmer3: the same for its domains (`--incdomE`, `--incdomT`). */
  domainInclusionEvalue?: number;
  domainInclusionScore?: number;
  /** hmmer3: the number of hits that conditional E-values assume (`--domZ`); by default, the number reported. */
  domainDatabaseSize?: number;
}

/** HMMER 3's filters: the largest P-value that passes each (`--F1`, `--F2`, `--F3`), and whether bias counts. */
export interface Filters {
  msv: number;
  viterbi: number;
  forward: number;
  bias: boolean;
}

/** How many comparisons passed each of HMMER 3's filters. */
export type FilterCounts = Record<keyof Filters, number>;

/** How many residues' composition counts against a hit in each filter (`--B1`, `--B2`, `--B3`). */
export type BiasLengths = Record<'msv' | 'viterbi' | 'forward', number>;

/** How long DNA is searched. Grouped by sequence, as in nhmmscan, the window and the blocks cannot be chosen. */
export interface LongTargetOptions {
  /** Searches only the strand that is given (`--watson`), or only its reverse complement (`--crick`). */
  strand?: '+' | '-';
  /** The longest hit to expect (`--w_length`), or else the share that may be longer (`--w_beta`). Default: MAXL. */
  windowLength?: number;
  windowTail?: number;
  /** Sequences are cut into overlapping blocks with so many new residues (`--block_length`); 262,144 by default. */
  blockLength?: number;
  biasLengths?: Partial<BiasLengths>;
  /** `false` scores hits against even bases, and not against their own composition too (`--nonull2`). */
  ownBackground?: boolean;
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
  /** Absent for hmmer2. */
  engine?: EngineName;
  /** hmmer3: the filters and the seed in force. */
  filters?: Filters;
  seed?: number;
  /** From `searchIteratively`: the query from which each model grew. */
  queries?: readonly Sequence[];
  /** From `searchIteratively`: how many rounds each query took, and whether it converged. */
  rounds?: readonly { count: number; converged: boolean }[];
  /** hmmer3: whether domains carry their flanks, for alignWholeDomains(). */
  wholeDomains?: boolean;
  /** When several samples are searched: the names of all, in order, those without hits too. */
  samples?: readonly string[];
  /** Whether the sequences of comparisons and hits carry their residues. */
  wholeSequences?: true;
  /** Whether the sequences are long DNA, as for nhmmer. Each hit is then one domain, and a sequence can have many. */
  longTargets?: true;
  longTargetOptions?: LongTargetOptions;
}

export interface SequenceInfo extends SequenceHeader {
  /** How many sequences were searched before this one. hmmer2 skips empty ones when grouping by model. */
  index: number;
  length: number;
  origin?: Origin;
  /** Which of the start record's `samples` it is from. */
  sample?: string;
  /** With `wholeSequences`, if it has a comparison. */
  residues?: string;
}

export interface ModelInfo {
  /** Its place in the start record's `models`. */
  index: number;
  name: string;
  accession?: string;
  length: number;
  /** From describeHits(): what the table of cutoffs says of the model, or else its own file. */
  description?: string;
}

/** The limits by which a model's hits were reported: scores in bits, or an E-value. */
export interface AppliedCutoff {
  /** A line of the model's file, the table of cutoffs, or the search's own limit. */
  source: CutoffName | 'table' | 'evalue' | 'score';
  score?: number;
  domainScore?: number;
  evalue?: number;
}

/** The residues just before and just after an alignment. */
export type Flanks = [before: string, after: string];

export interface ScoredDomain extends DomainPath {
  residues: string;
  score: number;
  /** The composition correction that has been taken off `score`. */
  null2: number;
  /** hmmer3: the stretch in which the domain probably lies. The alignment lies within it. */
  envelopeFrom?: number;
  envelopeTo?: number;
  /** hmmer3: a character for each step: `0` to `9` and `*` for the probability that it is right, `.` at deletes. */
  posteriors?: string;
  /** hmmer3: the mean posterior probability of the envelope's residues. */
  accuracy?: number;
  /** With long targets: the frequencies of A, C, G and T against which it was aligned. */
  background?: number[];
  /** With `wholeDomains`, until alignWholeDomains() has used them. */
  flanks?: Flanks;
}

/** hmmer3: how a sequence came to be split into domains. */
export interface DomainCounts {
  /** The expected number of domains. */
  expected: number;
  regions: number;
  /** Regions that seemed to hold several domains, and were split by sampling. */
  clustered: number;
  /** Envelopes that overlap the one before. */
  overlaps: number;
  envelopes: number;
  /** Reported or not. */
  domains: number;
}

/** hmmer3: a Forward score and its composition correction, in nats, from which a score in bits is made. */
export type RawScore = [forward: number, correction: number];

/** A model and a sequence that scored well enough to be aligned, with every domain of the best path. */
export interface Comparison {
  type: 'comparison';
  modelIndex: number;
  sequence: SequenceInfo;
  /** The Viterbi or Forward score of the whole sequence. */
  score: number;
  domains: ScoredDomain[];
  /** hmmer3: the composition correction that has been taken off `score`. */
  null2?: number;
  counts?: DomainCounts;
  /** hmmer3: of the whole sequence, then of each domain. */
  raw?: RawScore[];
  /** With long targets: a better comparison has the same place, so this one gives no hit. */
  duplicate?: true;
}

/** When grouping by sequence: every comparison of this sequence has been given. */
export interface SequenceDone {
  type: 'sequence-done';
  sequence: SequenceInfo;
  filters?: FilterCounts;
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
  /** hmmer3, when grouping by model: for each model. */
  filters?: FilterCounts[];
}

export type ScoreRecord = SearchStart | Comparison | SequenceDone | SearchEnd;

/** A domain as it is aligned to the whole model. Its score is the HMMER 2 engine's, corrected for composition. */
export interface WholeDomain extends DomainPath {
  residues: string;
  score: number;
  /** Whether the sequence lacks an end of the domain. The path then stops short of that end of the model. */
  fragment: boolean;
}

export interface Domain extends ScoredDomain {
  /** Its place, from 1, among the `domainCount` domains of the hit. */
  number: number;
  /** As if the domain were the sequence's only one: HMMER 3's independent E-value. */
  evalue: number;
  /** hmmer3: the E-value among the reported hits alone, to which the domain thresholds apply. */
  conditionalEvalue?: number;
  /** hmmer3: whether it meets the inclusion thresholds. */
  included?: boolean;
  /** From alignWholeDomains(). The local pieces of one domain have the same. */
  whole?: WholeDomain;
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
  /** hmmer3: the composition correction that has been taken off `score`. */
  null2?: number;
  /** hmmer3: whether it meets the inclusion thresholds. */
  included?: boolean;
  /** hmmer3: its included domains, but only if some of them are not reported, and so are missing from `domains`. */
  includedDomains?: ScoredDomain[];
  /** hmmer3: its highest-scoring domain, reported or not. */
  bestDomain?: Pick<Domain, 'score' | 'null2' | 'evalue'>;
  counts?: DomainCounts;
  /** hmmer3: where its first domain starts, reported or not. It orders hits that tie. */
  firstResidue?: number;
  /** From resolveClans(): its model's clan, or null if that is in none. */
  clan?: string | null;
  /** From describeHits(). */
  cutoff?: AppliedCutoff;
  /** From bestPer('model'): of how many hits of its model in its sample it is the best. */
  copies?: number;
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
  /** hmmer3: as in the domain. */
  posteriors?: string;
}

/** A hit that stands alone, outside a stream of records: what `search` and `hits` give. */
export interface AlignedHit extends Omit<Hit, 'type' | 'domains'> {
  domains: (Domain & { alignment: AlignmentRows; wholeAlignment?: AlignmentRows })[];
}

/** What a text report tells of the candidates that it kept before Z was known, printed or not. */
export interface CandidateCounts {
  total: number;
  belowEvalueLimit: number;
  /** In bytes, as the text report shows it. */
  longestName: number;
  /** hmmer3, for hits: the longest accession, and the longest of what `--acc` shows, an accession or else a name. */
  longestAccession?: number;
  longestLabel?: number;
  /** With long targets, for hits: the most digits of an alignment's end, and the residues of those reported. */
  longestPlace?: number;
  reportedResidues?: number;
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
  filters?: FilterCounts;
  /** hmmer3, when grouping by model: the residues searched. */
  residues?: number;
}

export type HitRecord = SearchStart | Hit | Summary | SearchEnd;

export function modelInfo({ models }: SearchStart, index: number): ModelInfo {
  const { name, accession, length } = models[index];
  return { index, name, ...(accession ? { accession } : {}), length };
}

type Sized = Pick<Comparison, 'sequence' | 'domains'> & Pick<Hit, 'includedDomains'>;

function domainBytes({ states, posteriors = '', flanks, whole }: ScoredDomain & Pick<Domain, 'whole'>): number {
  const flankBytes = flanks ? 100 + flanks[0].length + flanks[1].length : 0;
  return 300 + 2 * states.length + posteriors.length + flankBytes + (whole ? 200 + 2 * whole.states.length : 0);
}

/** About how much memory a record takes. */
export function footprint({ sequence, domains, includedDomains = [] }: Sized): number {
  const text = sequence.name.length + (sequence.description?.length ?? 0) + (sequence.residues?.length ?? 0);
  return [...domains, ...includedDomains].reduce((bytes, domain) => bytes + domainBytes(domain), 500 + text);
}
