// hmmstream fetch: writes one model of a library to standard output.
import { fetchModel, findModel } from '../../transforms/fetch-model.js';
import { defineCommand } from '../shell/command.js';
import { toggle, usageError } from '../shell/flags.js';
import { findFile, inputName } from '../shell/input.js';
import { warn } from '../shell/messages.js';
import { modelWriter } from '../shell/model-files.js';
import { STANDARD_STREAM } from '../shell/output.js';
import { openModels, sizeOf } from '../shell/sources.js';

export const command = defineCommand({
  title: 'hmmfetch -- retrieve specific HMM from an HMM database',
  operands: ['<models>', '<name or accession>'],
  example: 'pfam.hmm RRM_1 > rrm.hmm',
  groups: {
    Options: { '-n': toggle('fetch by number: the position in order of name, from 0') },
  },
  async run(flags) {
    const [operand, text] = flags.operands;
    if (flags.has('-n') && !/^\d+$/.test(text)) throw usageError(`-n needs a whole number of 0 or more, not "${text}"`);
    const key = flags.has('-n') ? Number(text) : text;
    const path = findFile(operand, 'HMMERDB');
    const isPipe = sizeOf(path) === undefined;
    const model = await (isPipe ? findModel(openModels(path), key, inputName(path)) : fetchModel(path, key, warn));
    const write = await modelWriter(STANDARD_STREAM, { existing: 'replace' });
    await write([model]);
  },
});
