// The command on the machines that people run it on.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { assertFatal, hmmstream, MAIN, start } from '../../helpers/cli.js';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { namesIn, workspace } from '../../helpers/library.js';

const onLinux = process.platform === 'linux' ? test : test.skip;
const [GLOBIN, PROTEINS] = ['globin.hmm', 'proteins.fa'].map(fixturePath);
const GIGABYTE_IN_KB = 2 ** 20;
const TABLE = ['search', '--format', 'tsv', GLOBIN];

/** Runs a line of bash, in which `hmmstream` is the command and "$@" are the words. */
function bash(cwd, line, ...words) {
  const env = { ...process.env, NODE: process.execPath, MAIN };
  const script = `set -o pipefail; hmmstream() { "$NODE" "$MAIN" "$@"; }; ${line}`;
  return spawnSync('bash', ['-c', script, 'bash', ...words], { cwd, env, encoding: 'utf8' });
}

const { stdout: table } = await hmmstream([...TABLE, PROTEINS]);

test('a model is saved though the reader of its alignment has left', async (t) => {
  const { folder, read } = workspace(t);
  const { child, finished } = start(['build', '-o', '-', 'm.hmm', fixturePath('globins.afa')], { cwd: folder });
  finished.catch(() => {});
  child.stdout.destroy();
  t.deepEqual(await once(child, 'exit'), [0, null]);
  t.deepEqual(namesIn(read('m.hmm')), ['globins']);
});

onLinux('a model written to /dev/stdout comes alone, after what the log held', (t) => {
  const { folder, read } = workspace(t, { log: 'before\n' });
  t.is(bash(folder, 'hmmstream convert "$1" /dev/stdout >> log', GLOBIN).status, 0);
  t.regex(read('log').toString(), /^before\nHMMER2\.0.*\n\/\/\n$/s);
});

onLinux('a warning that cannot be printed stops nothing', (t) => {
  const { folder, read } = workspace(t, { 'twice.hmm': fixture('helix.hmm').toString().repeat(2) });
  t.is(bash(folder, 'hmmstream index twice.hmm 2> /dev/full').status, 0);
  t.not(read('twice.hmm.ssi').length, 0);
});

onLinux('results that are cut short by a full file are a failure', (t) => {
  const result = bash(scratchFolder(t), 'ulimit -f 1; hmmstream "$@" > out', ...TABLE, PROTEINS);
  assertFatal(t, result, /standard output: cannot write: the file is too large/);
});

/** Opening the named pipe waits for the command, which by then has set up its signals. */
const HUNG_UP = `mkfifo in; nohup "$NODE" "$MAIN" "$@" -o out in & exec 3> in
  kill -HUP $!; cat '${PROTEINS}' >&3; exec 3>&-; wait $!; echo $?; ls -A`;

onLinux('nohup protects a run from a hang-up', (t) => {
  const { folder, read } = workspace(t);
  t.is(bash(folder, HUNG_UP, ...TABLE).stdout, '0\nin\nout\n');
  t.is(read('out').toString(), table);
});

for (const gigabytes of [2, 4, 16]) {
  onLinux(`a search on workers runs under ulimit -v of ${gigabytes} GB, with a descriptor for an operand`, (t) => {
    const { folder } = workspace(t, { 'many.fa': fixture('proteins.fa').toString().repeat(20) });
    const line = `ulimit -v ${gigabytes * GIGABYTE_IN_KB}; hmmstream "$@" --cpu 4 -T 215 /dev/fd/5 5< many.fa`;
    const { stdout, stderr } = bash(folder, line, 'search', '--format', 'tsv', fixturePath('globin-hmmer.hmm'));
    // hmm2search -T 215 finds only HBB_HUMAN among the proteins.
    t.is(stdout.match(/^HBB_HUMAN\t/gm)?.length, 20, stderr);
  });
}

onLinux('under ulimit -v, failures and signals end the command as usual', (t) => {
  const folder = scratchFolder(t);
  const limit = `ulimit -v ${16 * GIGABYTE_IN_KB}`;
  assertFatal(t, bash(folder, `${limit}; hmmstream "$@" missing.fa`, ...TABLE), /missing\.fa/);
  const line = `${limit}; mkfifo in; "$NODE" "$MAIN" "$@" -o out in & exec 3> in
    kill -TERM $!; wait $!; echo $?; ls -A`;
  t.is(bash(folder, line, ...TABLE).stdout, '143\nin\n');
});

onLinux('under ulimit -v, the library works or names a cure that does', (t) => {
  const program = `import { hits, loadModels } from 'hmmstream';
    try { console.log((await hits('${PROTEINS}', await loadModels('${GLOBIN}')).collect().toPromise(Promise)).length); }
    catch (error) { console.log(error.kind, error.message); }`;
  const run = (flag) => bash(dirname(GLOBIN), `ulimit -v ${8 * GIGABYTE_IN_KB}; "$NODE" $2 --input-type=module -e "$1"`,
    program, flag).stdout;
  // Recent releases of Node apply the cure by themselves.
  const plain = run('');
  const [, cure] = /^limit .*ulimit -v.* (--[\w-]+)/.exec(plain) ?? [];
  t.regex(cure ? run(cure) : plain, /^[1-9]\d*\n$/);
});

test('the bytecode cache is used by the Node that made it, and by no other', async (t) => {
  const folder = scratchFolder(t);
  cpSync(dirname(MAIN), folder, { recursive: true });
  const watch = join(folder, 'watch.cjs');
  writeFileSync(watch, `const vm = require('node:vm');
    if (process.env.AS_V8) Object.defineProperty(process.versions, 'v8', { value: process.env.AS_V8 });
    vm.Script = class extends vm.Script {
      constructor(code, options) { super(code, options); console.error(this.cachedDataRejected === false); }
    };`);
  const run = (words, env) =>
    hmmstream(words, { program: join(folder, 'main.js'), env: { NODE_OPTIONS: `--require=${watch}`, ...env } });
  await run(['--version'], { HMMSTREAM_SAVE_BYTECODE: 'command' });
  t.like(await run(['--version']), { status: 0, stderr: 'true\n' });
  t.like(await run(['--version'], { AS_V8: `${process.versions.v8}1` }), { status: 0, stderr: 'false\n' });
});

(process.getuid?.() === 0 ? test : test.skip)('ensureCalibrated needs no home folder', (t) => {
  const program = `import { ensureCalibrated } from 'hmmstream';
    process.setuid(54321);
    console.log(ensureCalibrated().destroy().destroyed);`;
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], {
    cwd: dirname(GLOBIN), env: {}, encoding: 'utf8',
  });
  t.is(stdout, 'true\n', stderr);
});
