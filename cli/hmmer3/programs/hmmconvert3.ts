// HMMER 3's hmmconvert: writes models in another format, or an older version of it.
import { pipeline } from 'node:stream/promises';
import { formatConvertedModel } from '../../../lib/formats/models/ascii-converted-writer.js';
import { formatHmmer3Model, type Hmmer3Version } from '../../../lib/formats/models/ascii-hmmer3-writer.js';
import { formatHmmer3Record } from '../../../lib/formats/models/binary-hmmer3.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { createStage } from '../../../transforms/core/stage.js';
import { openModels } from '../../files/libraries.js';
import { stagesBeforeWriting } from '../../files/model-files.js';
import { STANDARD_STREAM, withOutput } from '../../files/output.js';
import { choice, toggle } from '../../flags/flags.js';
import { option } from '../options.js';
import { defineProgram } from '../program.js';

const WRITERS = { '-a': formatHmmer3Model, '-b': formatHmmer3Record, '-2': formatConvertedModel };
const ONE_FORM = { excludes: Object.keys(WRITERS) };

export const command = defineProgram({
  name: 'hmmconvert',
  purpose: 'convert profile file to a HMMER format',
  operands: ['<models>'],
  example: 'old.hmm > new.hmm',
  groups: {
    Format: {
      '-a': option(toggle('HMMER 3 ASCII (the default)'), ONE_FORM),
      '-b': option(toggle('HMMER 3 binary'), ONE_FORM),
      '-2': option(toggle('HMMER 2 ASCII, as a global model that is not calibrated'), ONE_FORM),
      '--outfmt': option(choice(['3/a', '3/b', '3/c', '3/d', '3/e', '3/f'], 'version: 3/a to 3/f (the default)'), {
        excludes: ['-2'],
      }),
    },
  },
  async run(flags) {
    const models = await openModels(flags.operands[0], { engine: 'hmmer3' });
    const format = WRITERS[flags.last('-b', '-2') ?? '-a'];
    const version = flags.get('--outfmt')?.at(-1) as Hmmer3Version | undefined;
    const calibrating = flags.has('-2') ? [] : await stagesBeforeWriting('hmmer3');
    const writing = createStage<Model, Uint8Array>({
      bytesOut: true, queue: 2, transform: (model) => [format(asHmmer3(model), version)],
    });
    await withOutput(STANDARD_STREAM, (sink) => pipeline([models, ...calibrating, writing, sink]));
  },
});
