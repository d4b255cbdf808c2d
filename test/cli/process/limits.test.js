// What the command says when the machine, or its command line, does not let it do all that was asked.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import test from 'ava';
import { assertFatal, hmmstream, MAIN } from '../../helpers/cli.js';
import { fixturePath, scratchFolder } from '../../helpers/files.js';

const onLinux = process.platform === 'linux' ? test : test.skip;
const onX64 = process.arch === 'x64' ? test : test.skip;
const [GLOBIN, PROTEINS, FAMILY] = ['globin.hmm', 'proteins.fa', 'globins.afa'].map(fixturePath);

onX64('a processor without SSE4.1 is told what it lacks', (t) => {
  const words = ['--no-enable-sse4-1', MAIN, 'search', '--cpu', '0', GLOBIN, PROTEINS];
  assertFatal(t, spawnSync(process.execPath, words, { encoding: 'utf8' }), /this processor lacks .*SSE4\.1/);
});

onLinux('too low a limit on open files is named', (t) => {
  const words = [process.execPath, MAIN, 'hmmsearch3', '--cpu', '0', '-o', 'a', '--tblout', 'b', '--domtblout', 'c'];
  const options = { cwd: scratchFolder(t), encoding: 'utf8' };
  const under = (limit) => spawnSync('sh', [
    '-c', `ulimit -n ${limit}; exec "$@"`, 'sh', ...words, fixturePath('helix-hmmer3.hmm'), PROTEINS,
  ], options);
  let [fails, works] = [8, 64];
  while (works - fails > 1) {
    const limit = (fails + works) >> 1;
    if (under(limit).status === 0) works = limit;
    else fails = limit;
  }
  t.regex(under(fails).stderr, /^\nError: .*too many files are open; raise ulimit -n/);
});

for (const [command, flag, ...operands] of [
  ['search', '-o', GLOBIN, PROTEINS], ['emit', '-o', GLOBIN], ['align', '-o', GLOBIN, PROTEINS],
  ['build', '--cfile', 'model', FAMILY], ['calibrate', '--histfile', 'model'],
]) {
  test(`${command} refuses two files for ${flag}, and writes neither`, async (t) => {
    const cwd = scratchFolder(t);
    const result = await hmmstream([command, flag, 'a', flag, 'b', ...operands], { cwd });
    assertFatal(t, result, /is given twice, for a and b/);
    t.deepEqual(readdirSync(cwd), []);
  });
}
