// hmmstream index: writes the SSI index of a model file.
import { existsSync } from 'node:fs';
import { HmmstreamError } from '../../lib/base/errors.js';
import { printable } from '../../lib/base/text.js';
import { indexPath, needsWideOffsets } from '../../lib/formats/models/ssi.js';
import { preamble } from '../../lib/hmmer2/report/banner.js';
import { defineCommand } from '../flags/command.js';
import { usageError } from '../flags/flags.js';
import { findLibrary } from '../files/libraries.js';
import { writeIndex } from '../files/model-files.js';
import { sizeOf } from '../files/sources.js';

const TITLE = 'hmmindex -- create SSI index for an HMM database';
const LABEL_WIDTH = 26;

export const command = defineCommand({
  title: TITLE,
  operands: ['<models>'],
  example: 'pfam.hmm',
  groups: {},
  async run({ operands: [operand] }) {
    const path = findLibrary(operand);
    const size = sizeOf(path);
    if (size === undefined) throw usageError('only a file can be indexed; fetch reads a pipe without an index');
    if (existsSync(indexPath(path))) {
      throw new HmmstreamError('usage', 'the index already exists; delete it first', { file: indexPath(path) });
    }
    const mode = needsWideOffsets(size) ? '64-bit (large HMM file)' : undefined;
    const settings = preamble(TITLE, LABEL_WIDTH, [['HMM file:', path], ['Index file mode:', mode]]);
    process.stdout.write(`${settings}\nDetermining offsets for ${printable(path)}, please be patient...\n`);
    const entries = await writeIndex(path);
    process.stdout.write([
      'Complete.',
      `HMM file:       ${printable(path)}`,
      `SSI index:      ${printable(indexPath(path))}`,
      `# of HMMS:      ${entries.length}`,
      `HMM names:      ${entries.length}`,
      `HMM accessions: ${entries.filter(({ accession }) => accession).length}\n`,
    ].join('\n'));
  },
});
