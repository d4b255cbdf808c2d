// HMMER 3's hmmlogo: the heights of the letters in a model's logo.
import { pipeline } from 'node:stream/promises';
import { indelValues, residueHeights } from '../../../lib/hmmer3/report/logo-table.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { inChunks } from '../../../transforms/core/text.js';
import { firstRecord } from '../../../transforms/io/read-from.js';
import { openModels } from '../../files/libraries.js';
import { STANDARD_STREAM, withOutput } from '../../files/output.js';
import { toggle } from '../../flags/flags.js';
import { lastOf } from '../../flags/meanings.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';

const HEIGHTS = {
  '--height_relent_all': 'all', '--height_relent_abovebg': 'aboveBackground', '--height_score': 'score',
} as const;
const ONE_HEIGHT = { excludes: Object.keys(HEIGHTS) };

export const command = defineProgram({
  name: 'hmmlogo',
  purpose: 'given an hmm, produce data required to build an hmm logo',
  operands: ['<model>'],
  groups: {
    Heights: {
      '--height_relent_all': option(toggle('all residues share the relative entropy (the default)'), ONE_HEIGHT),
      '--height_relent_abovebg': option(toggle('those above the background share it'), ONE_HEIGHT),
      '--height_score': option(toggle('each residue\'s score'), ONE_HEIGHT),
      '--no_indel': toggle('leave out the table of inserts and occupancies'),
    },
  },
  async run(flags) {
    const { hmmer3 } = asHmmer3(await firstRecord<Model>(await openModels(flags.operands[0], { engine: 'hmmer3' })));
    const lines = [
      ...residueHeights(hmmer3, lastOf(flags, HEIGHTS) ?? 'all'), ...flags.has('--no_indel') ? [] : indelValues(hmmer3),
    ];
    await withOutput(STANDARD_STREAM, (sink) => pipeline(inChunks(lines), sink));
  },
});
