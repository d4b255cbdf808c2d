// The flags that search and pfam share, and the options of the stages that they stand for.
import { MODES } from '../../lib/hmmer2/model/modes.js';
import { DEFAULT_PASS_RATE } from '../../lib/hmmer2/settings.js';
import type { SearchStart } from '../../lib/results/records.js';
import type { ScoringOptions } from '../../transforms/search-stages.js';
import { choice, extension, integer, type ParsedFlags, real, toggle, usageError } from '../shell/flags.js';
import { warn } from '../shell/messages.js';
import { INPUT_FLAGS } from '../shell/sources.js';
import { PVM_FLAG, THREAD_FLAGS, threadCount } from '../shell/threads.js';

export const THRESHOLD_FLAGS = {
  '-E': real('report hits with an E-value of at most x (default: 10)', { min: 0 }),
  '-T': real('report hits that score at least x bits'),
  '-Z': real('compute E-values as if x comparisons were made', { min: 0 }),
  '--domE': real('report domains with an E-value of at most x', { min: 0 }),
  '--domT': real('report domains that score at least x bits'),
  '--cut_ga': toggle('use each model\'s gathering cutoffs (GA) as the thresholds'),
  '--cut_tc': toggle('use each model\'s trusted cutoffs (TC)'),
  '--cut_nc': toggle('use each model\'s noise cutoffs (NC)'),
};

export const SCORING_FLAGS = {
  '--forward': toggle('score sequences over all paths (Forward), not the best one (Viterbi)'),
  '--null2': toggle('turn the composition correction off'),
  '--xnu': toggle('mask short tandem repeats in proteins'),
  '--mode': extension(choice(MODES, 'realign and recalibrate: ls whole domains, fs fragments; s, sw only one')),
  '--calibrate': extension(toggle('calibrate the models that are not, for empirical E-values')),
};

export const SEQUENCE_FLAGS = {
  ...INPUT_FLAGS,
  '--both-strands': extension(toggle('search the reverse complement of DNA too')),
  '--translate': extension(toggle('search the open reading frames of DNA, in all six frames')),
  '--genetic-code': extension(integer('NCBI genetic code for --translate (default: 1)')),
  '--min-orf': extension(integer('fewest codons of a reading frame for --translate (default: 20)', { min: 1 })),
};

export const SPEED_FLAGS = {
  ...THREAD_FLAGS,
  '--prefilter': extension(toggle('skip sequences with no good ungapped match: faster, but can miss weak hits')),
  '--pass-rate': extension(real(`share of unrelated sequences that --prefilter keeps (default: ${DEFAULT_PASS_RATE})`, {
    min: 1e-9, max: 1,
  })),
  '--pvm': PVM_FLAG,
};

export type ScoringTable = typeof THRESHOLD_FLAGS & typeof SCORING_FLAGS & typeof SEQUENCE_FLAGS & typeof SPEED_FLAGS;
export type ScoringFlags = ParsedFlags<ScoringTable>;

const CUTOFFS = { '--cut_ga': 'ga', '--cut_tc': 'tc', '--cut_nc': 'nc' } as const;
const NEEDS = { '--genetic-code': '--translate', '--min-orf': '--translate', '--pass-rate': '--prefilter' } as const;

export function scoringOptions(flags: ScoringFlags, groupBy: SearchStart['groupBy']): ScoringOptions {
  for (const [flag, needed] of Object.entries(NEEDS)) {
    if (flags.has(flag as keyof typeof NEEDS) && !flags.has(needed)) throw usageError(`${flag} needs ${needed}`);
  }
  const cutoffFlag = flags.last('--cut_ga', '--cut_tc', '--cut_nc');
  const translation = { geneticCode: flags.get('--genetic-code'), minLength: flags.get('--min-orf') };
  return {
    groupBy,
    thresholds: {
      evalue: flags.get('-E'),
      score: flags.get('-T'),
      databaseSize: flags.get('-Z'),
      domainEvalue: flags.get('--domE'),
      domainScore: flags.get('--domT'),
      cutoffs: cutoffFlag && CUTOFFS[cutoffFlag],
    },
    forward: flags.has('--forward'),
    xnu: flags.has('--xnu'),
    correctNull2: !flags.has('--null2'),
    bothStrands: flags.has('--both-strands'),
    translate: flags.has('--translate') && translation,
    prefilter: flags.get('--pass-rate') ?? flags.has('--prefilter'),
    threads: threadCount(flags.get('--cpu')),
    onWarning: warn,
  };
}
