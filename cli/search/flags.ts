// The flags that search and pfam share, and the options of the stages that they stand for.
import { MODES } from '../../lib/hmmer2/model/modes.js';
import { DEFAULT_PASS_RATE } from '../../lib/hmmer2/settings.js';
import type { EngineName } from '../../lib/results/records.js';
import type { ScoringOptions } from '../../transforms/search/search-stages.js';
import { checkCompany } from '../hmmer3/options.js';
import {
  CUTOFF_OPTIONS, FILTER_OPTIONS, hmmer3Scoring, LAYOUT_OPTIONS, LIMIT_OPTIONS, SEED_OPTION, STATISTICS_OPTIONS,
  thresholdsOf,
} from '../hmmer3/search-options.js';
import type { ENGINE_FLAGS } from '../flags/engine-flag.js';
import {
  addedIn, choice, extension, integer, type ParsedFlags, real, text, toggle, usageError,
} from '../flags/flags.js';
import { warn } from '../process/messages.js';
import { INPUT_FLAGS } from '../files/sources.js';
import { PVM_FLAG, THREAD_FLAGS, threadCount } from '../flags/threads.js';
import { PROGRESS_FLAG } from './progress.js';

export const THRESHOLD_FLAGS = {
  '-E': real('report hits with an E-value of at most x (default: 10)', { min: 0 }),
  '-T': real('report hits that score at least x bits'),
  '-Z': real('compute E-values as if x comparisons were made', { min: 0 }),
  '--domE': real('report domains with an E-value of at most x', { min: 0 }),
  '--domT': real('report domains that score at least x bits'),
  '--cut_ga': toggle('use each model\'s gathering cutoffs (GA) as the thresholds'),
  '--cut_tc': toggle('use each model\'s trusted cutoffs (TC)'),
  '--cut_nc': toggle('use each model\'s noise cutoffs (NC)'),
  ...addedIn(2, {
    '--cutoffs': text('f', 'take each model\'s thresholds from a table, such as KofamScan\'s ko_list'),
    '--cutoff-fallback': toggle('let a model without a cutoff go by the E-value limits'),
  }),
};

export const HMMER2_FLAGS = {
  '--forward': toggle('score sequences over all paths (Forward), not the best one (Viterbi)'),
  '--null2': toggle('turn the composition correction off'),
  '--xnu': toggle('mask short tandem repeats in proteins'),
  '--mode': extension(choice(MODES, 'realign and recalibrate: ls whole domains, fs fragments; s, sw only one')),
  '--calibrate': extension(toggle('calibrate the models that are not, for empirical E-values')),
  '--prefilter': extension(toggle('skip sequences with no good ungapped match: faster, but can miss weak hits')),
  '--pass-rate': extension(real(`share of unrelated sequences that --prefilter keeps (default: ${DEFAULT_PASS_RATE})`, {
    min: 1e-9, max: 1,
  })),
};

export const HMMER3_FLAGS = addedIn(2, {
  '--incE': LIMIT_OPTIONS['--incE'],
  '--incT': LIMIT_OPTIONS['--incT'],
  '--incdomE': LIMIT_OPTIONS['--incdomE'],
  '--incdomT': LIMIT_OPTIONS['--incdomT'],
  '--domZ': STATISTICS_OPTIONS['--domZ'],
  ...FILTER_OPTIONS,
  '--nonull2': STATISTICS_OPTIONS['--nonull2'],
  ...SEED_OPTION,
  '--whole-domains': toggle('align each domain to the whole model too, in tsv, ndjson, html, stockholm and a3m'),
});

export const SEQUENCE_FLAGS = {
  ...INPUT_FLAGS,
  ...addedIn(2, { '--cds': toggle('search the proteins of the CDS features of GenBank, EMBL or GFF3 files') }),
  '--both-strands': extension(toggle('search the reverse complement of DNA too')),
  '--translate': extension(toggle('search the open reading frames of DNA, in all six frames')),
  '--genetic-code': extension(integer('NCBI genetic code for --translate, or a CDS that names none (default: 1)')),
  '--min-orf': extension(integer('fewest codons of a reading frame for --translate (default: 20)', { min: 1 })),
};

const SIZE_UNITS = 'kmgt';

/** As Slurm reads a size: in megabytes, unless it ends in K, M, G or T. */
function parseSize(given: string): number {
  const [, number, unit = 'm'] = /^(\d+\.?\d*|\.\d+)(?:([kmgt])(?:i?b)?)?$/.exec(given.toLowerCase()) ?? [];
  const bytes = Math.ceil(Number(number) * 1024 ** (SIZE_UNITS.indexOf(unit) + 1));
  if (Number.isSafeInteger(bytes) && bytes > 0) return bytes;
  throw new RangeError('a size, such as 500M or 4G');
}

export const LIBRARY_FLAGS = addedIn(2, {
  '--only': text('f', 'search with just the models whose names or accessions this file lists'),
  '--memory': {
    ...text('size', 'keep on disk what a library needs beyond this (default: 1G, or less under a limit)'),
    parse: parseSize,
  },
});

export const WHOLE_SEQUENCES_FLAG = addedIn(3, {
  '--whole-sequences': toggle('in fasta, write the whole sequences that have a domain, and not the domains'),
});

export const SPEED_FLAGS = { ...THREAD_FLAGS, ...PROGRESS_FLAG, '--pvm': PVM_FLAG };

export type ScoringTable = typeof ENGINE_FLAGS & typeof THRESHOLD_FLAGS & typeof HMMER2_FLAGS & typeof HMMER3_FLAGS
  & typeof LIBRARY_FLAGS & typeof SEQUENCE_FLAGS & typeof SPEED_FLAGS & typeof WHOLE_SEQUENCES_FLAG;
export type ScoringFlags = ParsedFlags<ScoringTable>;

function checkNeed(flags: ScoringFlags, flag: keyof ScoringTable, needed: (keyof ScoringTable)[]): void {
  if (flags.has(flag) && !flags.last(...needed)) throw usageError(`${flag} needs ${needed.join(' or ')}`);
}

/** For a command whose flags, and not its files, decide how sequences are read. */
export function checkSequenceFlags(flags: ScoringFlags): void {
  checkNeed(flags, '--genetic-code', ['--translate', '--cds']);
  checkNeed(flags, '--min-orf', ['--translate']);
}

const ENGINE_OPTIONS: Record<EngineName, (flags: ScoringFlags) => ScoringOptions> = {
  hmmer2: (flags) => ({
    thresholds: thresholdsOf(flags),
    forward: flags.has('--forward'),
    xnu: flags.has('--xnu'),
    correctNull2: !flags.has('--null2'),
    prefilter: flags.get('--pass-rate') ?? flags.has('--prefilter'),
  }),
  hmmer3(flags) {
    // Here a limit on scores replaces the one on E-values, so giving both is a mistake.
    const cutoffRules = flags.has('--cutoff-fallback') ? {} : CUTOFF_OPTIONS;
    checkCompany(flags, { ...LIMIT_OPTIONS, ...cutoffRules, ...FILTER_OPTIONS, ...LAYOUT_OPTIONS });
    return { ...hmmer3Scoring(flags), wholeDomains: flags.has('--whole-domains') };
  },
};

export function scoringOptions(flags: ScoringFlags, engine: EngineName): ScoringOptions {
  checkNeed(flags, '--pass-rate', ['--prefilter']);
  const geneticCode = flags.get('--genetic-code');
  const translation = { geneticCode, minLength: flags.get('--min-orf') };
  return {
    ...ENGINE_OPTIONS[engine](flags),
    bothStrands: flags.has('--both-strands'),
    translate: flags.has('--translate') && translation,
    cds: flags.has('--cds') && { geneticCode },
    wholeSequences: flags.get('--whole-sequences'),
    threads: threadCount(flags.get('--cpu')),
    onWarning: warn,
  };
}
