// The options that HMMER 3's searches share, and the options of the stages that they stand for.
import { echoed, type EchoName, echoOf } from '../../lib/hmmer3/report/programs.js';
import type { EngineOptions } from '../../lib/results/engine.js';
import type { Thresholds } from '../../lib/results/records.js';
import { type Flag, integer, mayHave, type ParsedFlags, real, text, toggle } from '../flags/flags.js';
import { THREAD_FLAGS, threadCount } from '../flags/threads.js';
import { option } from './options.js';

const POSITIVE = { above: 0 };
const file = (help: string, echo: string): Flag<string> => option(text('f', help), { echo });

export const OUTPUT_OPTION = { '-o': file('write the report to this file', 'output directed to file') };

export const ALIGNMENT_OPTION = {
  '-A': file('write an alignment of the included domains to this file', 'MSA of all hits saved to file'),
};

export const TABLE_OPTIONS = {
  '--tblout': file('also write a table of hits to this file', 'per-seq hits tabular output'),
  '--domtblout': file('also write a table of domains to this file', 'per-dom hits tabular output'),
};

export const PFAM_TABLE_OPTION = {
  '--pfamtblout': file('also write Pfam\'s tables of hits and domains to this file', 'pfam-style tabular hit output'),
};

export const LAYOUT_OPTIONS = {
  '--acc': option(toggle('show accessions in place of names'), { echo: ['prefer accessions over names', 'yes'] }),
  '--noali': option(toggle('leave the alignments out of the report'), { echo: ['show alignments in output', 'no'] }),
  '--notextw': option(toggle('neither cut nor wrap the report\'s lines'), {
    echo: ['max ASCII text line length', 'unlimited'], excludes: ['--textw'],
  }),
  '--textw': option(integer('width of the report (default: 120)', { min: 120 }), {
    echo: 'max ASCII text line length', usual: '120',
  }),
};

type Limit = '-E' | '-T' | '--domE' | '--domT' | '--incE' | '--incT' | '--incdomE' | '--incdomT';

/** `target` is what the header calls a hit; `inclusion` is the default E-value for including one. */
export function limitOptions(target: 'sequence' | 'profile', inclusion = '0.01'): Record<Limit, Flag<number>> {
  const evalue = (what: string, name: EchoName, usual: string, rival: Limit): Flag<number> =>
    option(real(`${what} of at most x (default: ${Number(usual)})`, POSITIVE), {
      echo: echoOf(name, target), usual, excludes: [rival],
    });
  const score = (what: string, name: EchoName): Flag<number> =>
    option(real(`${what} that score at least x bits`), { echo: echoOf(name, target) });
  const [hits, domains] = ['hits with an E-value', 'domains with a conditional E-value'];
  return {
    '-E': evalue(`report ${hits}`, 'evalue', '10.0', '-T'),
    '-T': score('report hits', 'score'),
    '--domE': evalue(`report ${domains}`, 'domainEvalue', '10.0', '--domT'),
    '--domT': score('report domains', 'domainScore'),
    '--incE': evalue(`include ${hits}`, 'inclusionEvalue', inclusion, '--incT'),
    '--incT': score('include hits', 'inclusionScore'),
    '--incdomE': evalue(`include ${domains}`, 'domainInclusionEvalue', inclusion, '--incdomT'),
    '--incdomT': score('include domains', 'domainInclusionScore'),
  };
}

export const LIMIT_OPTIONS = limitOptions('sequence');

const LIMITS_AND_CUTOFFS = [...Object.keys(LIMIT_OPTIONS), '--cut_ga', '--cut_nc', '--cut_tc'];
const cutoff = (kind: string, tag: string): Flag<true> =>
  option(toggle(`use each model's ${kind} cutoffs (${tag}) as the thresholds`), {
    echo: [echoOf('cutoffs')[0], `${tag} cutoffs`], excludes: LIMITS_AND_CUTOFFS,
  });

export const CUTOFF_OPTIONS = {
  '--cut_ga': cutoff('gathering', 'GA'),
  '--cut_nc': cutoff('noise', 'NC'),
  '--cut_tc': cutoff('trusted', 'TC'),
};

export const filterOption = (name: string, setting: EchoName, usual: string): Flag<number> =>
  option(real(`largest P-value that passes the ${name} filter (default: ${usual})`), {
    echo: echoOf(setting), usual,
  });

export const FILTER_OPTIONS = {
  '--max': option(toggle('turn every filter off: slower, and a little more sensitive'), {
    echo: ['Max sensitivity mode', 'on [all heuristic filters off]'], excludes: ['--F1', '--F2', '--F3', '--nobias'],
  }),
  '--F1': filterOption('MSV', 'msv', '0.02'),
  '--F2': filterOption('Viterbi', 'viterbi', '1e-3'),
  '--F3': filterOption('Forward', 'forward', '1e-5'),
  '--nobias': option(toggle('turn the composition filter off'), { echo: echoOf('bias') }),
};

export const STATISTICS_OPTIONS = {
  '--nonull2': option(toggle('turn the composition correction off'), { echo: ['null2 bias corrections', 'off'] }),
  '-Z': option(real('compute E-values as if x comparisons were made', POSITIVE), { echo: echoOf('databaseSize') }),
  '--domZ': option(real('compute conditional E-values as if x hits were reported', POSITIVE), {
    echo: echoOf('domainDatabaseSize'),
  }),
};

export const SEED_OPTION = {
  '--seed': option(integer('seed of the random numbers; 0 for an arbitrary one (default: 42)', { min: 0 }), {
    usual: '42',
    settings: (seed) => [seed ? echoed(echoOf('seed'), seed) : ['random number seed', 'one-time arbitrary']],
  }),
};

export const CPU_OPTION = {
  '--cpu': option({ ...THREAD_FLAGS['--cpu'], help: 'worker threads; 0 for none (default: HMMER_NCPU, or 2)' }, {
    echo: 'number of worker threads', usual: '2',
  }),
};

/** Callers that run HMMER 3 many times at once count on its default of two threads. */
export function workerThreads(flags: ParsedFlags<typeof CPU_OPTION>): number {
  return threadCount(flags.get('--cpu'), 2);
}

type ScoringTable = typeof LIMIT_OPTIONS & typeof FILTER_OPTIONS & typeof STATISTICS_OPTIONS & typeof SEED_OPTION;

const CUTOFFS = { '--cut_ga': 'ga', '--cut_tc': 'tc', '--cut_nc': 'nc' } as const;

export function thresholdsOf(flags: ParsedFlags<ScoringTable>): Thresholds {
  const cutoffFlag = mayHave<typeof CUTOFF_OPTIONS>(flags).last('--cut_ga', '--cut_tc', '--cut_nc');
  return {
    evalue: flags.get('-E'),
    score: flags.get('-T'),
    databaseSize: flags.get('-Z'),
    domainEvalue: flags.get('--domE'),
    domainScore: flags.get('--domT'),
    cutoffs: cutoffFlag && CUTOFFS[cutoffFlag],
    inclusionEvalue: flags.get('--incE'),
    inclusionScore: flags.get('--incT'),
    domainInclusionEvalue: flags.get('--incdomE'),
    domainInclusionScore: flags.get('--incdomT'),
    domainDatabaseSize: flags.get('--domZ'),
  };
}

export function hmmer3Scoring(
  flags: ParsedFlags<ScoringTable>,
): Pick<EngineOptions, 'thresholds' | 'filters' | 'seed'> & { engine: 'hmmer3'; correctNull2: boolean } {
  const [msv, viterbi, forward] = (['--F1', '--F2', '--F3'] as const).map((name) => flags.get(name));
  return {
    engine: 'hmmer3',
    thresholds: thresholdsOf(flags),
    filters: !flags.has('--max') && { msv, viterbi, forward, bias: !flags.has('--nobias') },
    seed: flags.get('--seed'),
    correctNull2: !flags.has('--nonull2'),
  };
}
