// Runs the tutorial's commands as a reader would, and holds the page to what they print.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import test from 'ava';
import { MAIN } from '../helpers/cli.js';
import { fixturePath, scratchFolder } from '../helpers/files.js';

const page = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');
const steps = [...page.matchAll(/^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm)];

(process.platform === 'win32' ? test.skip : test)('every command runs and prints what the page shows', (t) => {
  const cwd = scratchFolder(t);
  cpSync(fixturePath(''), cwd, { recursive: true });
  symlinkSync(MAIN, join(cwd, 'hmmstream'));
  const PATH = [cwd, dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, HMMSTREAM_CACHE: join(cwd, 'cache') };
  t.true(steps.length > 5);
  for (const [, command, shown] of steps) {
    const printed = execFileSync('bash', ['-o', 'pipefail', '-c', command], { cwd, env, encoding: 'utf8' });
    for (const excerpt of shown.split(/^\.\.\.\n/m).filter(Boolean)) {
      t.true(printed.replace(/ +$/gm, '').includes(excerpt), `${command} does not print\n${excerpt}`);
    }
  }
});
