// HMMER 3's nhmmer: each model, alignment or sequence against DNA of any length, on both strands.
import { pipeline } from 'node:stream/promises';
import { fixed } from '../../../lib/base/numbers.js';
import { timestamp } from '../../../lib/base/timestamp.js';
import { FM_INDEX } from '../../../lib/formats/signatures.js';
import { BLOCK_LENGTH } from '../../../lib/hmmer3/nucleotide/settings.js';
import { titleOf } from '../../../lib/hmmer3/report/programs.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { fromHmmer3 } from '../../../lib/model/plan7-view.js';
import type { Thresholds } from '../../../lib/results/records.js';
import { formatModels } from '../../../transforms/models/format-models.js';
import { refuseSharedStandardInput } from '../../files/input.js';
import { withOutput } from '../../files/output.js';
import { hmmer3Format } from '../../files/sources.js';
import { readTextFile } from '../../files/text-files.js';
import type { FlagsOf } from '../../flags/command.js';
import { type Flag, integer, outputFile, real, toggle, usageError } from '../../flags/flags.js';
import { lastOf } from '../../flags/meanings.js';
import { SUBSTITUTION_OPTIONS } from '../build-options.js';
import { LONG_TARGET_SEARCH, longFlags, withLongFlags } from '../long-flags.js';
import {
  BIAS_OPTIONS, DFAM_TABLE_OPTION, DOMAIN_OPTIONS, SCORES_OPTION, STRAND_OPTIONS, WINDOW_FILTER_OPTIONS,
  WINDOW_OPTIONS,
} from '../long-target-options.js';
import { runLongTargetSearch } from '../long-target-search.js';
import { loadQueries } from '../nucleic-queries.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';
import { formatOption } from '../search.js';
import {
  ALIGNMENT_OPTION, CPU_OPTION, CUTOFF_OPTIONS, LAYOUT_OPTIONS, LIMIT_OPTIONS, OUTPUT_OPTION, SEED_OPTION,
  STATISTICS_OPTIONS, TABLE_OPTIONS, workerThreads,
} from '../search-options.js';

const ALPHABETS = { '--dna': 'dna', '--rna': 'rna' } as const;
const MEGABASE = 1e6;

const alphabet = (noun: string): Flag<true> => option(toggle(`the query is ${noun}`), {
  echo: ['input query is asserted as', noun], excludes: Object.keys(ALPHABETS),
});

const gap = (name: '--popen' | '--pextend', verb: string, usual: string): Flag<number> =>
  option({ ...SUBSTITUTION_OPTIONS[name], help: `probability of ${verb} a gap (default: ${usual})` }, { usual });

const GROUPS = {
  Output: {
    ...OUTPUT_OPTION,
    '-A': { ...ALIGNMENT_OPTION['-A'], help: 'write an alignment of the included hits to this file' },
    '--tblout': option(TABLE_OPTIONS['--tblout'], { echo: 'hits tabular output' }),
    ...DFAM_TABLE_OPTION,
    ...SCORES_OPTION,
    '--hmmout': option(outputFile('save the models that are built from the queries'), { echo: 'hmm output' }),
    ...LAYOUT_OPTIONS,
  },
  'Single sequences': {
    '--singlemx': option(toggle('build an alignment of one row as a sequence is built'), {
      echo: ['Use score matrix for 1-seq MSAs', ' on'],
    }),
    '--popen': gap('--popen', 'opening', '0.03125'),
    '--pextend': gap('--pextend', 'extending', '0.75'),
    '--mxfile': SUBSTITUTION_OPTIONS['--mxfile'],
  },
  Thresholds: { ...LIMIT_OPTIONS, ...DOMAIN_OPTIONS, ...CUTOFF_OPTIONS },
  Filters: {
    ...WINDOW_FILTER_OPTIONS,
    '--F1': option(WINDOW_FILTER_OPTIONS['--F1'], { echo: ['SSV filter P threshold', '<= %'], usual: undefined }),
    ...BIAS_OPTIONS,
  },
  Other: {
    '--dna': alphabet('DNA'),
    '--rna': alphabet('RNA'),
    '--nonull2': STATISTICS_OPTIONS['--nonull2'],
    ...STRAND_OPTIONS,
    '-Z': option(real('compute E-values as if the targets had x million bases', { above: 0 }), {
      settings: (size) => [['database size is set to', `${fixed(size, 1)} Mb`]],
    }),
    ...SEED_OPTION,
    '--qformat': formatOption('query, if that is sequences or alignments', 'query format asserted'),
    '--qsingle_seqs': option(toggle('make each row of an alignment a query of its own'), {
      echo: ['query contains individual seqs', 'on'],
    }),
    '--tformat': formatOption('targets', 'target format asserted'),
    ...WINDOW_OPTIONS,
    '--block_length': option(
      integer(`cut targets into blocks of n bases (default: ${BLOCK_LENGTH.usual})`, { min: BLOCK_LENGTH.least }),
      { echo: 'block length ' },
    ),
    '--cpu': option(CPU_OPTION['--cpu'], { echo: undefined }),
  },
};

type Flags = FlagsOf<typeof GROUPS>;

const windowOf = (flags: Flags): { windowLength?: number; windowTail?: number } =>
  ({ windowLength: flags.get('--w_length'), windowTail: flags.get('--w_beta') });

async function loadModels(flags: Flags, { cutoffTable }: Thresholds = {}): Promise<readonly Model[]> {
  const matrix = await readTextFile(flags.get('--mxfile'));
  const { models, areBuilt } = await loadQueries(flags.operands[0], {
    ...windowOf(flags),
    format: hmmer3Format(flags.get('--qformat')),
    alphabet: lastOf(flags, ALPHABETS),
    splitsRows: flags.has('--qsingle_seqs'),
    singleSequence: flags.has('--singlemx'),
    substitution: { matrix, gapOpen: flags.get('--popen'), gapExtend: flags.get('--pextend') },
    threads: workerThreads(flags),
    only: longFlags(flags).get('--only'),
    memoryBudget: longFlags(flags).get('--memory'),
    cutoffTable,
  });
  const path = flags.get('--hmmout');
  if (areBuilt && path !== undefined) {
    const dated = models.map((model) => fromHmmer3({ ...asHmmer3(model), date: timestamp(new Date()) }));
    await withOutput(path, (sink) => pipeline(dated, formatModels({ format: 'hmmer3' }), sink));
  }
  return models;
}

export const command = defineProgram({
  ...titleOf('nhmmer'),
  operands: ['<query>', '<seqdb>'],
  example: '--format gff3 rrna.hmm genome.fna.gz',
  groups: withLongFlags(GROUPS, LONG_TARGET_SEARCH),
  check(flags) {
    const tables = (['--only', '--cutoffs'] as const).map(longFlags(flags).get);
    refuseSharedStandardInput([...flags.operands, flags.get('--mxfile'), ...tables]);
    if (/^(fmindex|hmmerdb)$/i.test(flags.get('--tformat') ?? '')) throw usageError(FM_INDEX);
  },
  run(flags, program) {
    const megabases = flags.get('-Z');
    return runLongTargetSearch(flags, program, {
      loadModels: (_mayBeLazy, thresholds) => loadModels(flags, thresholds),
      format: flags.get('--tformat'),
      lastSettings: [['number of worker threads', workerThreads(flags)]],
      databaseSize: megabases && Math.max(Math.trunc(MEGABASE * megabases), 1),
      windows: { ...windowOf(flags), blockLength: flags.get('--block_length') },
    });
  },
});
