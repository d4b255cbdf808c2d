// hmmstream hmmstat: a line of figures about each model.
import { pipeline } from 'node:stream/promises';
import { banner } from '../../../lib/hmmer3/report/banner.js';
import { MODEL_TABLE_HEADINGS, modelTableRow } from '../../../lib/hmmer3/report/model-table.js';
import { asHmmer3 } from '../../../lib/model/hmmer3-view.js';
import type { Model } from '../../../lib/model/model.js';
import { createStage } from '../../../transforms/core/stage.js';
import { openModels } from '../../files/libraries.js';
import { STANDARD_STREAM, withOutput } from '../../files/output.js';
import { defineProgram } from '../program.js';

export const command = defineProgram({
  name: 'hmmstat',
  purpose: 'display summary statistics for a profile file',
  operands: ['<models>'],
  groups: {},
  async run({ operands: [operand] }, program) {
    const models = await openModels(operand, { engine: 'hmmer3' });
    let count = 0;
    const table = createStage<Model, Uint8Array>({
      bytesOut: true,
      * transform(model) {
        if (count === 0) yield banner(program) + MODEL_TABLE_HEADINGS;
        yield modelTableRow(asHmmer3(model), ++count);
      },
    });
    await withOutput(STANDARD_STREAM, (sink) => pipeline(models, table, sink));
  },
});
