// hmmstream align: makes a multiple alignment by aligning sequences to a model.
import { pipeline } from 'node:stream/promises';
import { type Alignment, ALIGNMENT_FORMATS } from '../../lib/alignment/alignment.js';
import { printable } from '../../lib/base/text.js';
import { preamble } from '../../lib/hmmer2/report/banner.js';
import type { Model } from '../../lib/model/model.js';
import { alignSequences } from '../../transforms/align-sequences.js';
import { firstRecord } from '../../transforms/input/read-from.js';
import { readAlignments } from '../../transforms/read-alignments.js';
import { defineCommand } from '../shell/command.js';
import { choice, extension, text, toggle } from '../shell/flags.js';
import { findFile, inputName, refuseSharedStandardInput } from '../shell/input.js';
import { warn } from '../shell/messages.js';
import { withOutput } from '../shell/output.js';
import { screenFor } from '../shell/screen.js';
import { INPUT_FLAGS, openModels, openSequences, readFile, sequencePaths } from '../shell/sources.js';
import { THREAD_FLAGS, threadCount } from '../shell/threads.js';

const TITLE = 'hmmalign - align sequences to an HMM profile';
const LABEL_WIDTH = 22;

async function firstAlignment(path: string | undefined): Promise<Alignment | undefined> {
  return path === undefined ? path : firstRecord(readFile(path, () => readAlignments({ file: inputName(path) })));
}

export const command = defineCommand({
  title: TITLE,
  operands: ['<model>', '[sequences...]'],
  example: '-o globins.sto globin.hmm globins.fa',
  groups: {
    Input: {
      ...INPUT_FLAGS,
      '--mapali': text('f', 'add the alignment that the model was built from'),
      '--withali': text('f', 'add any alignment, aligned to the model as a whole'),
    },
    Output: {
      '-o': text('f', 'write the alignment to this file'),
      '-q': toggle('leave out the banner and the settings'),
      '-m': toggle('show only match columns, with * for inserts'),
      '--outformat': choice(ALIGNMENT_FORMATS, `${ALIGNMENT_FORMATS.join(', ')} (default: stockholm)`),
      '--oneline': toggle('write Stockholm with each row on one line'),
    },
    Resources: { '--cpu': extension({ ...THREAD_FLAGS['--cpu'] }) },
  },
  async run(flags, { program }) {
    const [modelPath, ...operands] = flags.operands;
    const paths = sequencePaths(operands, `${program} [options] <model> <sequences>`);
    const output = flags.get('-o');
    refuseSharedStandardInput([modelPath, ...paths, flags.get('--mapali'), flags.get('--withali')]);
    const { batches } = openSequences(paths, flags);
    const aligner = alignSequences(await firstRecord<Model>(openModels(findFile(modelPath, 'HMMERDB'))), {
      format: flags.get('--outformat'),
      oneBlock: flags.has('--oneline'),
      matchOnly: flags.has('-m'),
      training: await firstAlignment(flags.get('--mapali')),
      include: await firstAlignment(flags.get('--withali')),
      threads: threadCount(flags.get('--cpu')),
      onWarning: warn,
    });
    const say = screenFor([output]);

    await withOutput(output, (sink) => {
      const heading = preamble(TITLE, LABEL_WIDTH, [['HMM file:', modelPath], ['Sequence file:', paths.join(' ')]]);
      if (!flags.has('-q')) say(`${heading}\n`);
      return pipeline(batches, aligner, sink);
    });
    if (output !== undefined) say(`Alignment saved in file ${printable(output)}\n`);
  },
});
