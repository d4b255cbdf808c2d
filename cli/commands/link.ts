// hmmstream link: makes hmmstream answer to the names of HMMER's programs.
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { printable } from '../../lib/base/text.js';
import { HMMER2_NAMES, HMMER3_NAMES, LATER_HMMER3_SUBCOMMANDS, refuseLeftOut, SCRIPTS } from '../program-names.js';
import { defineCommand } from '../flags/command.js';
import { addedIn, toggle, usageError } from '../flags/flags.js';
import { BATCH_FILE, createLaunchers, SHELL_SCRIPT } from '../files/launchers.js';
import { warn } from '../process/messages.js';
import { suggestion } from '../flags/suggest.js';

const HMMER2 = { title: 'HMMER 2', names: HMMER2_NAMES, script: SCRIPTS.hmmer2, advice: 'leave out --hmmer3' };
const HMMER3 = { title: 'HMMER 3', names: HMMER3_NAMES, script: SCRIPTS.hmmer3, advice: 'add --hmmer3' };

export const command = defineCommand({
  title: 'hmmstream link - make links under the names of HMMER 2\'s or HMMER 3\'s programs',
  operands: ['<folder>', '[names...]'],
  example: '--hmmer3 ~/hmmer3-bin',
  groups: {
    Names: addedIn(2, {
      '--hmmer3': toggle('stand in for HMMER 3 (hmmsearch, hmmscan, ...), not HMMER 2 (hmmpfam, ...)'),
    }),
  },
  async run(flags) {
    const [folder, ...chosen] = flags.operands;
    const [{ title, names, script }, other] = flags.has('--hmmer3') ? [HMMER3, HMMER2] : [HMMER2, HMMER3];
    const known = [...names.keys()];
    const unknown = chosen.find((name) => !names.has(name));
    if (unknown !== undefined) {
      refuseLeftOut(unknown);
      const hint = other.names.has(unknown) ? `; ${other.advice}` : suggestion(unknown, known);
      throw usageError(`"${unknown}" is not a ${title} program${hint}`);
    }
    const launcher = process.platform === 'win32' ? BATCH_FILE : SHELL_SCRIPT;
    const target = join(dirname(realpathSync(process.argv[1])), script);
    const mayKeep = (name: string): boolean =>
      chosen.length === 0 && LATER_HMMER3_SUBCOMMANDS.includes(names.get(name) ?? '');
    const paths = createLaunchers(launcher, folder, chosen.length > 0 ? chosen : known, target, { mayKeep, warn });
    process.stdout.write(paths.map((path) => `${printable(path)}\n`).join(''));
  },
});
