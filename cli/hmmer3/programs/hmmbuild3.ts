// hmmstream hmmbuild3: HMMER 3's hmmbuild.
import type { Duplex, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { cpuTimeLine } from '../../../lib/hmmer3/report/banner.js';
import type { Hmmer3BuildOptions } from '../../../transforms/models/hmmer3-builds.js';
import { formatModels } from '../../../transforms/models/format-models.js';
import { readAlignmentsAsHmmer3 } from '../../../transforms/alignments/read-alignments.js';
import { hmmer3AlignmentFormat } from '../../files/alignment-files.js';
import type { FlagsOf } from '../../flags/command.js';
import { integer, real, text, toggle, usageError } from '../../flags/flags.js';
import { refuseSharedStandardInput } from '../../files/input.js';
import { warn } from '../../process/messages.js';
import type { ModelWriter } from '../../files/model-files.js';
import { STANDARD_STREAM, withOutput } from '../../files/output.js';
import { refuseOverwrite } from '../../files/overwrite.js';
import { withSideFile } from '../../files/screen.js';
import { sizeOf } from '../../files/sources.js';
import {
  ALIGNMENT_WEIGHT_OPTIONS, ALPHABET_OPTIONS, calibrationOptions, COLUMN_OPTIONS, columnChoiceOf, COUNT_OPTIONS,
  PRIOR_OPTIONS, SUBSTITUTION_OPTIONS, substitutionOf, trainingOf,
} from '../build-options.js';
import { buildFile } from '../building.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';
import { CPU_OPTION, SEED_OPTION, workerThreads } from '../search-options.js';

const VALUE_COLUMN = 37;

const GROUPS = {
  Files: {
    '-n': option(text('s', 'name the model (default: the alignment\'s ID, or the file\'s name)'), {
      echo: 'name (the single) HMM',
    }),
    '-o': option(text('f', 'write the summary to this file'), { echo: 'output directed to file' }),
    '-O': option(text('f', 'save the alignment as the model reads it'), { echo: 'processed alignment resaved to' }),
    '--informat': hmmer3AlignmentFormat('alignment format; by default its content decides'),
    ...ALPHABET_OPTIONS,
  },
  'Match columns': COLUMN_OPTIONS,
  'Relative weights': ALIGNMENT_WEIGHT_OPTIONS,
  'Effective number of sequences': COUNT_OPTIONS,
  Priors: PRIOR_OPTIONS,
  Calibration: calibrationOptions(' for'),
  'Single sequences': {
    '--singlemx': option(toggle('build from a substitution matrix if there is one row'), {
      echo: ['use score matrix for 1-seq MSAs', 'on'],
    }),
    ...SUBSTITUTION_OPTIONS,
  },
  Other: {
    '--maxinsertlen': option(integer('count inserts as if none were longer than n', { min: 5 }), {
      echo: 'max insert length',
    }),
    ...CPU_OPTION,
    ...SEED_OPTION,
    '--w_beta': option(real('for DNA, the share of matches that may exceed MAXL (default: 1e-7)', { min: 0, max: 1 }), {
      echo: ['window length tail mass', '% bits'],
    }),
    '--w_length': option(integer('for DNA, set MAXL, the longest likely match'), { echo: 'window length ' }),
  },
};

async function optionsOf(flags: FlagsOf<typeof GROUPS>): Promise<Hmmer3BuildOptions> {
  const windowLength = flags.get('--w_length') ?? 0;
  return {
    ...trainingOf(flags),
    ...await substitutionOf(flags),
    ...columnChoiceOf(flags),
    name: flags.get('-n'),
    singleSequence: flags.has('--singlemx'),
    maxInsertLength: flags.get('--maxinsertlen'),
    windowLength: windowLength > 0 ? windowLength : undefined,
    windowTail: flags.get('--w_beta'),
    threads: workerThreads(flags),
  };
}

export const command = defineProgram({
  name: 'hmmbuild',
  purpose: 'profile HMM construction from multiple sequence alignments',
  operands: ['<models>', '<alignments>'],
  groups: GROUPS,
  check(flags) {
    const [output, input] = flags.operands;
    if (output === STANDARD_STREAM) throw usageError('the models cannot go to standard output, which has the summary');
    refuseOverwrite(output, input);
    refuseSharedStandardInput([input, flags.get('--mxfile')]);
  },
  async run(flags, program) {
    const [output, input] = flags.operands;
    const format = flags.get('--informat');
    const reader = (file: string): Duplex => readAlignmentsAsHmmer3({ file, format, onWarning: warn });
    const options = await optionsOf(flags);
    sizeOf(input);
    await withSideFile(flags.get('-o') ?? STANDARD_STREAM, async (append) => {
      const say = async (words: string): Promise<void> => append?.([words]);
      await withSideFile(flags.get('-O'), (resave) => withOutput(output, async (sink) => {
        await say(program.header([['input alignment file', input], ['output HMM file', output]], VALUE_COLUMN));
        const write: ModelWriter = (source, ...stages) =>
          pipeline([source as Readable, ...stages, formatModels({ format: 'hmmer3' }), sink]);
        await buildFile(input, reader, options, { write, say, resave });
      }));
      await say(`\n${cpuTimeLine(program.lap())}`);
    });
  },
});
