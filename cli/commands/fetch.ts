// hmmstream fetch: writes one model of a library to standard output.
import { findModel, modelFetcher } from '../../transforms/models/fetch-model.js';
import { defineCommand, isOwnName } from '../flags/command.js';
import { chosenEngine } from '../flags/engine-flag.js';
import { toggle, usageError } from '../flags/flags.js';
import { inputName } from '../files/input.js';
import { libraryFiles, openModelFiles } from '../files/libraries.js';
import { warn } from '../process/messages.js';
import { modelWriter, stagesBeforeWriting } from '../files/model-files.js';
import { STANDARD_STREAM } from '../files/output.js';
import { sizeOf } from '../files/sources.js';
import { ENGINE_CHOICE_FLAGS, engineAskedFor, firstModel, withEngine } from '../search/engine-choice.js';

const TEXT_FORMATS = { hmmer2: 'ascii', hmmer3: 'hmmer3' } as const;

export const command = defineCommand({
  title: 'hmmfetch -- retrieve specific HMM from an HMM database',
  operands: ['<models>', '<name or accession>'],
  example: 'pfam.hmm RRM_1 > rrm.hmm',
  groups: {
    Options: { '-n': toggle('fetch by number: the position in order of name, from 0'), ...ENGINE_CHOICE_FLAGS },
  },
  async run(flags, invocation) {
    const [operand, text] = flags.operands;
    if (flags.has('-n') && !/^\d+$/.test(text)) throw usageError(`-n needs a whole number of 0 or more, not "${text}"`);
    const key = flags.has('-n') ? Number(text) : text;
    const isOurs = isOwnName(invocation.program);
    const engine = chosenEngine(await withEngine(flags, engineAskedFor(flags, isOurs), () => firstModel(operand)));
    const options = { engine, onWarning: warn, isVersionOptional: isOurs };
    const files = await libraryFiles([operand], { engine, variable: 'HMMERDB' });
    const model = await (files.length > 1 || sizeOf(files[0]) === undefined
      ? findModel(openModelFiles(files, engine), key, inputName(operand), options)
      : modelFetcher(files[0], options)(key));
    const write = await modelWriter(STANDARD_STREAM, { format: TEXT_FORMATS[engine], existing: 'replace' });
    await write([model], ...await stagesBeforeWriting(engine));
  },
});
