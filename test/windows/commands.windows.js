// Node for Windows, under Wine.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { hmmstream, MAIN } from '../helpers/cli.js';
import { fetchNode, folder, run, testSameOutput } from '../helpers/platforms.js';

const WINE = { WINEPREFIX: join(folder, 'wine'), WINEDEBUG: '-all', HMMSTREAM_SIMD: '' };
const read = (name) => readFileSync(join(folder, name), 'utf8');

/** Node cannot use the standard streams that Wine inherits, so a batch file redirects all three. */
async function onWindows(words) {
  const line = `package\\bin\\node.exe cli\\main.js ${words.join(' ')} < NUL > stdout 2> stderr`;
  writeFileSync(join(folder, 'run.bat'), `@${line}\r\n@echo %errorlevel% > status\r\n`);
  await run('wine', ['cmd', '/c', 'run.bat'], WINE);
  if (read('status').trim() !== '0') throw new Error(`status ${read('status')}${read('stderr')}`);
  return read('stdout');
}

test.before(async () => {
  await fetchNode('win-x64');
  cpSync(dirname(MAIN), join(folder, 'cli'), { recursive: true });
  await run('wine', ['wineboot', '-i'], WINE);
  await run('wine', ['winecfg', '-v', 'win10'], WINE);
});
test.after(() => run('wineserver', ['--wait'], WINE));

testSameOutput('Windows', onWindows);

test('NUL takes a report and makes no file, while a table replaces its old self', async (t) => {
  writeFileSync(join(folder, 'table'), 'old');
  t.is(await onWindows(['hmmsearch3', '-o', 'NUL', '--tblout', 'table', 'helix-hmmer3.hmm', 'globins.fa']), '');
  t.regex(read('table'), /^# +--- full sequence.*^# \[ok\]\n$/ms);
  t.deepEqual(readdirSync(folder).filter((name) => /^nul$|\.tmp$/i.test(name)), []);
});

test('merge expands a wildcard', async (t) => {
  const parts = ['version1-1.part', 'version1-2.part'];
  const { stdout } = await hmmstream(['merge', '--format', 'tsv', ...parts], { cwd: folder });
  t.true(stdout.split('\n').length > 2);
  t.is(await onWindows(['merge', '--format', 'tsv', '*.part']), stdout);
});
