// hmmstream convert: rewrites models in another format.
import { printable } from '../../lib/base/text.js';
import { preamble } from '../../lib/hmmer2/report/banner.js';
import type { Model } from '../../lib/model/model.js';
import { createStage } from '../../transforms/core/stage.js';
import { defineCommand } from '../flags/command.js';
import { chosenEngine, ENGINE_FLAGS } from '../flags/engine-flag.js';
import { toggle, usageError } from '../flags/flags.js';
import { openModels } from '../files/libraries.js';
import { note } from '../process/messages.js';
import { modelWriter, stagesBeforeWriting } from '../files/model-files.js';
import { screenFor } from '../files/screen.js';

const TITLE = 'hmmconvert - convert between profile HMM file formats';
const LABEL_WIDTH = 26;

const FORMATS = {
  '-a': { format: 'ascii', label: 'HMMER Plan7 ASCII' },
  '-b': { format: 'binary', label: 'HMMER Plan7 binary' },
  '-p': { format: 'gcg', label: 'GCG Profile .prf' },
  '-P': { format: 'compugen', label: 'Compugen .eprf profile' },
} as const;

const HMMER3_FORMATS = {
  '-a': { format: 'hmmer3', label: 'HMMER 3 ASCII' },
  '-b': { format: 'hmmer3-binary', label: 'HMMER 3 binary' },
} as const;

const PROFILE_FLAGS = {
  '-p': toggle('GCG profile (.prf)'),
  '-P': toggle('Compugen profile (.eprf)'),
};

const HMMER3_NOTE = 'NOTE: HMMER 3 models become uncalibrated, global Plan 7 models. '
  + 'Their scores differ from HMMER 3\'s, for which any GA, TC and NC cutoffs were set.';

export const command = defineCommand({
  title: TITLE,
  operands: ['<models>', '<output>'],
  example: '-b Pfam-A.hmm.gz pfam.bin',
  groups: {
    Format: {
      '-a': toggle('ASCII (the default): HMMER 2\'s, or HMMER 3\'s with --engine hmmer3'),
      '-b': toggle('binary, likewise'),
      ...PROFILE_FLAGS,
      ...ENGINE_FLAGS,
    },
    'If the output exists': {
      '-A': toggle('append to it'),
      '-F': toggle('overwrite it'),
    },
  },
  async run(flags) {
    const [input, output] = flags.operands;
    const chosen = flags.last('-a', '-b', '-p', '-P') ?? '-a';
    const engine = chosenEngine(flags, { hmmer2: PROFILE_FLAGS });
    const { format, label } = { ...FORMATS, ...engine === 'hmmer3' && HMMER3_FORMATS }[chosen];
    if (flags.has('-A') && (chosen === '-p' || chosen === '-P')) {
      throw usageError(`-A cannot be used with ${chosen}: a profile file holds one profile`);
    }
    const models = await openModels(input, { engine, variable: 'HMMERDB' });
    const existing = flags.has('-A') ? 'append' : flags.has('-F') ? 'replace' : 'refuse';
    const write = await modelWriter(output, { format, existing });
    const say = screenFor([output]);

    say(`${preamble(TITLE, LABEL_WIDTH, [
      ['Input HMM file:', input], ['Output HMM file:', output], ['Converting to:', label],
    ])}\n`);
    let count = 0;
    await write(models, ...await stagesBeforeWriting(engine), createStage<Model, Model>({
      queue: 2,
      transform(model) {
        if (engine === 'hmmer2' && model.origin === 'hmmer3') note(HMMER3_NOTE);
        say(` - converted ${printable(model.name)}\n`);
        count++;
        return [model];
      },
    }));
    say(`\n${count} HMM(s) converted and written to ${printable(output)}\n`);
  },
});
