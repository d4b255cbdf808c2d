// hmmstream align: makes a multiple alignment by aligning sequences to a model.
import { pipeline } from 'node:stream/promises';
import { ALIGNMENT_FORMATS } from '../../lib/alignment/alignment.js';
import { printable } from '../../lib/base/text.js';
import { preamble } from '../../lib/hmmer2/report/banner.js';
import type { Model } from '../../lib/model/model.js';
import { alignSequences } from '../../transforms/alignments/align-sequences.js';
import { firstRecord } from '../../transforms/io/read-from.js';
import { firstAlignment } from '../files/alignment-files.js';
import { defineCommand } from '../flags/command.js';
import { chosenEngine, ENGINE_FLAGS } from '../flags/engine-flag.js';
import { addedIn, choice, extension, outputFile, text, toggle } from '../flags/flags.js';
import { refuseSharedStandardInput } from '../files/input.js';
import { openModels } from '../files/libraries.js';
import { warn } from '../process/messages.js';
import { withOutput } from '../files/output.js';
import { screenFor } from '../files/screen.js';
import { INPUT_FLAGS, openSequences, sequencePaths } from '../files/sources.js';
import { THREAD_FLAGS, threadCount } from '../flags/threads.js';

const TITLE = 'hmmalign - align sequences to an HMM profile';
const LABEL_WIDTH = 22;
/** HMMER 2's banner precedes only what HMMER 2 can write. */
const HMMER2_FORMATS = ['stockholm', 'selex', 'msf', 'clustal', 'phylip', 'a2m'];
const HMMER2_FLAGS = { '--withali': text('f', 'hmmer2: add any alignment, aligned to the model as a whole') };

export const command = defineCommand({
  title: TITLE,
  operands: ['<model>', '[sequences...]'],
  example: '-o globins.sto globin.hmm globins.fa',
  groups: {
    Input: {
      ...ENGINE_FLAGS,
      ...INPUT_FLAGS,
      '--mapali': text('f', 'add the alignment that the model was built from'),
      ...HMMER2_FLAGS,
    },
    Output: {
      '-o': outputFile('write the alignment to this file'),
      '-q': toggle('leave out the banner and the settings'),
      '-m': toggle('show only match columns, with * for inserts'),
      ...addedIn(2, { '--trim': toggle('leave out the residues before the first node and after the last') }),
      '--outformat': choice(ALIGNMENT_FORMATS, 'stockholm (the default), afa, a3m, clustal, msf, phylip, nexus, ...'),
      '--oneline': toggle('write Stockholm with each row on one line'),
    },
    Resources: { '--cpu': extension({ ...THREAD_FLAGS['--cpu'] }) },
  },
  async run(flags, { program }) {
    const [modelPath, ...operands] = flags.operands;
    const paths = sequencePaths(operands, `${program} [options] <model> <sequences>`);
    const output = flags.get('-o');
    refuseSharedStandardInput([modelPath, ...paths, flags.get('--mapali'), flags.get('--withali')]);
    const format = flags.get('--outformat') ?? 'stockholm';
    const engine = chosenEngine(flags, { hmmer2: HMMER2_FLAGS });
    const { batches } = openSequences(paths, flags, { engine });
    const model = await firstRecord<Model>(await openModels(modelPath, { engine, variable: 'HMMERDB' }));
    const aligner = alignSequences(model, {
      engine,
      format,
      oneBlock: flags.has('--oneline'),
      matchOnly: flags.has('-m'),
      trim: flags.has('--trim'),
      training: await firstAlignment(flags.get('--mapali'), engine),
      include: await firstAlignment(flags.get('--withali'), engine),
      threads: threadCount(flags.get('--cpu')),
      onWarning: warn,
    });
    const say = screenFor([output]);

    await withOutput(output, (sink) => {
      const heading = preamble(TITLE, LABEL_WIDTH, [['HMM file:', modelPath], ['Sequence file:', paths.join(' ')]]);
      if (!flags.has('-q') && engine === 'hmmer2' && HMMER2_FORMATS.includes(format)) say(`${heading}\n`);
      return pipeline(batches, aligner, sink);
    });
    if (output !== undefined) say(`Alignment saved in file ${printable(output)}\n`);
  },
});
