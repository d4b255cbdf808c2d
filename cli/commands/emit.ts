// hmmstream emit: writes sequences that models generate.
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { printable } from '../../lib/base/text.js';
import { fastaRecord } from '../../lib/formats/alignment/a2m.js';
import { DEFAULT_EMIT_COUNT } from '../../lib/hmmer2/model/emit.js';
import { preamble, type Setting } from '../../lib/hmmer2/report/banner.js';
import type { Sequence } from '../../lib/sequences/batch.js';
import { clockSeed, SEED_RANGE } from '../../lib/statistics/random.js';
import { createStage } from '../../transforms/core/stage.js';
import { emitAlignments } from '../../transforms/alignments/emit-alignments.js';
import { emitSequences } from '../../transforms/sequences/emit-sequences.js';
import { defineCommand } from '../flags/command.js';
import { integer, outputFile, toggle, usageError } from '../flags/flags.js';
import { openModels } from '../files/libraries.js';
import { warn } from '../process/messages.js';
import { withOutput } from '../files/output.js';
import { screenFor } from '../files/screen.js';

const TITLE = 'hmmemit - generate sequences from a profile HMM';
const LABEL_WIDTH = 22;
const LINE_RESIDUES = 50;

function formatFasta(): Duplex {
  return createStage<Sequence, Uint8Array>({
    bytesOut: true,
    transform: (sequence) => [fastaRecord(sequence, LINE_RESIDUES)],
  });
}

export const command = defineCommand({
  title: TITLE,
  operands: ['<models>'],
  example: '-q -n 100 --seed 1 globin.hmm',
  groups: {
    Sequences: {
      '-n': integer(`how many for each model (default: ${DEFAULT_EMIT_COUNT})`, { min: 0 }),
      '-a': toggle('write them as a Stockholm alignment, not as FASTA'),
      '-c': toggle('write each model\'s consensus instead'),
      '--seed': integer('seed the random numbers (default: the time)', SEED_RANGE),
    },
    Output: {
      '-o': outputFile('write to this file'),
      '-q': toggle('leave out the banner and the settings'),
    },
  },
  async run(flags) {
    const [input] = flags.operands;
    const output = flags.get('-o');
    const consensus = flags.has('-c');
    const options = { count: flags.get('-n') ?? DEFAULT_EMIT_COUNT, seed: flags.get('--seed') ?? clockSeed() };
    if (consensus && flags.has('-a')) throw usageError('-a and -c cannot go together: a consensus is one sequence');
    if (consensus && options.count !== DEFAULT_EMIT_COUNT) warn('-c writes one sequence a model, so -n is ignored');
    const models = await openModels(input, { variable: 'HMMERDB' });
    const say = flags.has('-q') ? undefined : screenFor([output]);
    const settings: Setting[] = consensus
      ? [['Generating consensus sequence.', '']]
      : [['Number of seqs:', options.count], ['Random seed:', options.seed]];

    await withOutput(output, (sink) => {
      say?.(`${preamble(TITLE, LABEL_WIDTH, [['HMM file:', input], ...settings])}\n`);
      return flags.has('-a')
        ? pipeline(models, emitAlignments(options), sink)
        : pipeline(models, emitSequences({ ...options, consensus }), formatFasta(), sink);
    });
    if (output !== undefined) say?.(`Output saved in file ${printable(output)}\n`);
  },
});
