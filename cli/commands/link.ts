// hmmstream link: puts hmmstream in a folder under the names of HMMER 2's programs.
import { realpathSync } from 'node:fs';
import { printable } from '../../lib/base/text.js';
import { PROGRAM_NAMES } from '../program-names.js';
import { defineCommand } from '../shell/command.js';
import { usageError } from '../shell/flags.js';
import { BATCH_FILE, createLaunchers, SYMBOLIC_LINK } from '../shell/launchers.js';
import { suggestion } from '../shell/suggest.js';

export const command = defineCommand({
  title: 'hmmstream link - make links named hmmsearch, hmm2search, hmmsearch2 and so on, or only those listed',
  operands: ['<folder>', '[names...]'],
  example: '~/bin hmmpfam2',
  groups: {},
  async run({ operands: [folder, ...chosen] }) {
    const known = [...PROGRAM_NAMES.keys()];
    const unknown = chosen.find((name) => !PROGRAM_NAMES.has(name));
    if (unknown !== undefined) throw usageError(`"${unknown}" is not a HMMER 2 program${suggestion(unknown, known)}`);
    const launcher = process.platform === 'win32' ? BATCH_FILE : SYMBOLIC_LINK;
    const paths = createLaunchers(launcher, folder, chosen.length > 0 ? chosen : known, realpathSync(process.argv[1]));
    process.stdout.write(paths.map((path) => `${printable(path)}\n`).join(''));
  },
});
