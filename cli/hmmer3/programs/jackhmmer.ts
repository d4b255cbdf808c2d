// HMMER 3's jackhmmer: each protein against a file of sequences, in rounds.
import { titleOf } from '../../../lib/hmmer3/report/programs.js';
import { FORMAT_FLAG } from '../../search/report.js';
import { type Flag, integer, text } from '../../flags/flags.js';
import { findFile, refuseSharedStandardInput } from '../../files/input.js';
import { warn } from '../../process/messages.js';
import { hmmer3Format } from '../../files/sources.js';
import {
  calibrationOptions, COUNT_OPTIONS, fragmentOption, PRIOR_OPTIONS, SUBSTITUTION_OPTIONS, substitutionOf, trainingOf,
  WEIGHT_OPTIONS,
} from '../build-options.js';
import { runIteration } from '../iterating/run.js';
import { withLongFlags } from '../long-flags.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';
import { FORMAT_OPTIONS, HITS_ALIGNMENT_OPTION, openQueries, OPERANDS } from '../queries.js';
import { programReport } from '../search.js';
import {
  CPU_OPTION, FILTER_OPTIONS, hmmer3Scoring, LAYOUT_OPTIONS, limitOptions, OUTPUT_OPTION, SEED_OPTION,
  STATISTICS_OPTIONS, TABLE_OPTIONS, workerThreads,
} from '../search-options.js';

const checkpoint = (what: string, label: string, extension: string): Flag<string> =>
  option(text('f', `save each round's ${what} to f-ROUND.${extension}`), {
    echo: [`${label} checkpoint files output`, `%-<i>.${extension}`],
  });

export const command = defineProgram({
  ...titleOf('jackhmmer'),
  operands: OPERANDS,
  example: '-N 3 -A family.sto query.fa proteins.fa.gz',
  groups: withLongFlags({
    Rounds: {
      '-N': option(integer('the most rounds for a query (default: 5)', { min: 1 }), {
        echo: 'maximum iterations set to', usual: '5',
      }),
    },
    Output: {
      ...OUTPUT_OPTION,
      ...HITS_ALIGNMENT_OPTION,
      ...TABLE_OPTIONS,
      '--chkhmm': checkpoint('model', 'HMM', 'hmm'),
      '--chkali': checkpoint('alignment', 'MSA', 'sto'),
      ...LAYOUT_OPTIONS,
      ...FORMAT_FLAG,
    },
    'Scoring in the first round': SUBSTITUTION_OPTIONS,
    Thresholds: limitOptions('sequence', '0.001'),
    Filters: FILTER_OPTIONS,
    'Weights in later rounds': { ...fragmentOption('define fragments if <= x*alen'), ...WEIGHT_OPTIONS },
    'Effective number of sequences in later rounds': COUNT_OPTIONS,
    'Priors in later rounds': PRIOR_OPTIONS,
    Calibration: calibrationOptions(','),
    Other: { ...STATISTICS_OPTIONS, ...SEED_OPTION, ...FORMAT_OPTIONS, ...CPU_OPTION },
  }, []),
  check: (flags) => refuseSharedStandardInput([...flags.operands, flags.get('--mxfile')]),
  async run(flags, program) {
    const options = {
      ...hmmer3Scoring(flags),
      ...await substitutionOf(flags),
      ...trainingOf(flags),
      rounds: flags.get('-N'),
      threads: workerThreads(flags),
      onWarning: warn,
    };
    await runIteration({
      queries: openQueries(flags),
      database: { flags, path: findFile(flags.operands[1], 'BLASTDB'), format: hmmer3Format(flags.get('--tformat')) },
      options,
      report: programReport(flags, program),
      checkpoints: { models: flags.get('--chkhmm'), alignments: flags.get('--chkali') },
    });
  },
});
