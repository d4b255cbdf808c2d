// The options that nhmmer and nhmmscan have beyond those of the other searches.
import { LEAST_WINDOW_LENGTH } from '../../lib/hmmer3/nucleotide/settings.js';
import { type Flag, integer, outputFile, real, toggle } from '../flags/flags.js';
import { option } from './options.js';
import { FILTER_OPTIONS, filterOption, LIMIT_OPTIONS } from './search-options.js';

export const DFAM_TABLE_OPTION = {
  '--dfamtblout': option(outputFile('also write Dfam\'s table of hits to this file'), {
    echo: 'hits output in Dfam format',
  }),
};

export const SCORES_OPTION = {
  '--aliscoresout': option(outputFile('also write the score of each column of each alignment to this file'), {
    echo: 'alignment scores output',
  }),
};

export const WINDOW_FILTER_OPTIONS = {
  ...FILTER_OPTIONS,
  '--max': { ...FILTER_OPTIONS['--max'], help: 'turn off all filters but the seeds: slower, and more sensitive' },
  '--F2': filterOption('Viterbi', 'viterbi', '3e-3'),
  '--F3': filterOption('Forward', 'forward', '3e-5'),
};

const biasLength = (filter: string, usual: string): Flag<number> =>
  option(integer(`residues whose composition counts in the ${filter} filter (default: ${usual})`, { min: 0 }), {
    echo: `biased comp ${filter} window len`, usual, excludes: ['--max', '--nobias'],
  });

export const BIAS_OPTIONS = {
  '--B1': biasLength('SSV', '110'),
  '--B2': biasLength('Viterbi', '240'),
  '--B3': biasLength('Forward', '1000'),
};

export const STRAND_OPTIONS = {
  '--watson': option(toggle('search only the strand that is given'), {
    echo: ['search only top strand', 'on'], excludes: ['--crick'],
  }),
  '--crick': option(toggle('search only its reverse complement'), { echo: ['search only bottom strand', 'on'] }),
};

export const WINDOW_OPTIONS = {
  '--w_beta': option(real('the share of hits that may be longer than expected', { min: 0, max: 1 }), {
    echo: 'window length beta value',
  }),
  '--w_length': option(integer('the longest hit to expect (default: MAXL)', { min: LEAST_WINDOW_LENGTH }), {
    echo: 'window length ',
  }),
};

/** It is still parsed, and listed in the header if `isListed`. */
export function withoutEffect<T>(flag: Flag<T>, isListed = false): Flag<T> {
  return { ...flag, help: 'accepted, as by HMMER, and without effect', ...(!isListed && { echo: undefined }) };
}

/** Each hit is one domain. */
export const DOMAIN_OPTIONS = {
  '--domE': withoutEffect(LIMIT_OPTIONS['--domE']),
  '--domT': withoutEffect(LIMIT_OPTIONS['--domT']),
  '--incdomE': withoutEffect(LIMIT_OPTIONS['--incdomE']),
  '--incdomT': withoutEffect(LIMIT_OPTIONS['--incdomT']),
  '--domZ': withoutEffect(real('', { above: 0 })),
};
