// HMMER 3's hmmalign: aligns sequences to a model.
import { pipeline } from 'node:stream/promises';
import { HmmstreamError } from '../../../lib/base/errors.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { alignSequences } from '../../../transforms/alignments/align-sequences.js';
import { readAlignmentsAsHmmer3 } from '../../../transforms/alignments/read-alignments.js';
import { firstAlignment, hmmer3AlignmentFormat } from '../../files/alignment-files.js';
import { extension, text, toggle } from '../../flags/flags.js';
import { inputName, refuseSharedStandardInput } from '../../files/input.js';
import { openModels } from '../../files/libraries.js';
import { warn } from '../../process/messages.js';
import { withOutput } from '../../files/output.js';
import { hmmer3Format, openHmmer3Sequences } from '../../files/sources.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';
import { CPU_OPTION, workerThreads } from '../search-options.js';

const ALPHABET_FLAGS = ['--amino', '--dna', '--rna'] as const;
const ONE_ALPHABET = { excludes: ALPHABET_FLAGS };

async function onlyModel(operand: string): Promise<Model> {
  const models = await openModels(operand, { engine: 'hmmer3' });
  const [model, another] = await models.take(2).toArray() as Model[];
  if (!another) return model;
  const reason = 'the file holds several models, and hmmalign takes one; hmmfetch can pick it out';
  throw new HmmstreamError('usage', reason, { file: inputName(operand) });
}

export const command = defineProgram({
  name: 'hmmalign',
  purpose: 'align sequences to a profile HMM',
  operands: ['<hmmfile>', '<seqfile>'],
  groups: {
    Input: {
      '--mapali': text('f', 'add the alignment that the model was built from'),
      '--amino': option(toggle('require a protein model'), ONE_ALPHABET),
      '--dna': option(toggle('require a DNA model'), ONE_ALPHABET),
      '--rna': option(toggle('require an RNA model'), ONE_ALPHABET),
      '--informat': text('s', 'format of the sequences; by default their content decides'),
    },
    Output: {
      '-o': text('f', 'write the alignment to this file'),
      '--trim': toggle('leave out the residues before the first node and after the last'),
      '--outformat': hmmer3AlignmentFormat('Stockholm (the default), Pfam, afa, A2M, A3M, PSIBLAST, Clustal, ...'),
    },
    Resources: { '--cpu': extension(CPU_OPTION['--cpu']) },
  },
  check(flags) {
    hmmer3Format(flags.get('--informat'));
    refuseSharedStandardInput([...flags.operands, flags.get('--mapali')]);
  },
  async run(flags) {
    const [modelPath, sequencePath] = flags.operands;
    const model = await onlyModel(modelPath);
    const { alphabet } = asHmmer3(model).hmmer3;
    const required = flags.last(...ALPHABET_FLAGS);
    if (required && required !== `--${alphabet}`) {
      const reason = `the model's alphabet is ${alphabet}, which ${required} rules out`;
      throw new HmmstreamError('usage', reason, { file: inputName(modelPath) });
    }
    const aligner = alignSequences(model, {
      engine: 'hmmer3',
      format: flags.get('--outformat'),
      trim: flags.has('--trim'),
      training: await firstAlignment(flags.get('--mapali'), 'hmmer3', readAlignmentsAsHmmer3),
      threads: workerThreads(flags),
      onWarning: warn,
    });
    const format = hmmer3Format(flags.get('--informat'));
    const { batches } = openHmmer3Sequences([sequencePath], { format, alphabet });
    await withOutput(flags.get('-o'), (sink) => pipeline(batches, aligner, sink));
  },
});
