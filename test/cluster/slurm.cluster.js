// Against real Slurm. The expected output of each command is its output without --slurm.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { hmmstream, start } from '../helpers/cli.js';
import { fixture } from '../helpers/files.js';
import { library, workspace } from '../helpers/library.js';

const FILES = { 'a.hmm': fixture('globin-hmmer.hmm'), 'a.fa': fixture('proteins.fa').toString().repeat(20) };
const SEARCH = 'search a.hmm a.fa';

const output = (program, ...words) => execFileSync(program, words, { encoding: 'utf8' }).trim();
const queue = (format = '%i') => output('squeue', '--noheader', '--array', `--format=${format}`);
const submitted = (stderr) => [...stderr.matchAll(/^Submitted Slurm job \d+ for tasks? (.*)/gm)].map(([, all]) => all);

async function until(condition) {
  while (!condition()) await sleep(100);
}

function jobFolder(folder) {
  const [key] = readdirSync(join(folder, 'hmmstream-work'));
  return join(folder, 'hmmstream-work', key);
}

/** Starts a command, and waits until its task 2 is in the middle of its work and stands still there. */
async function startAndHold({ folder, write }, line) {
  write('hold-2', '');
  const env = { HOLD_FOLDER: folder, NODE_OPTIONS: `--import=${new URL('hold-task.js', import.meta.url)}` };
  const running = start(line.split(' '), { cwd: folder, env });
  await until(() => existsSync(join(folder, 'held-2')) || running.child.exitCode !== null);
  return running;
}

test.beforeEach(() => until(() => queue() === ''));

test('the report is the same after a task is killed mid-run, and sbatch gets its options', async (t) => {
  const space = workspace(t, FILES);
  const options = '--slurm 3 --cpu 2 --sbatch --partition=other --sbatch=--time=7';
  const { finished } = await startAndHold(space, `${SEARCH} --histogram ${options}`);
  const [, id] = /^2 other 7:00 2 (\S+)$/m.exec(queue('%K %P %l %c %i'));
  output('scancel', '--signal=KILL', '--batch', id);
  const { status, stdout, stderr } = await finished;
  t.is(status, 0, stderr);
  t.is(stdout, (await space.run(`${SEARCH} --histogram`)).stdout);
  t.deepEqual(submitted(stderr), ['1-3', '2']);
  t.deepEqual(readdirSync(jobFolder(space.folder)).filter((file) => file.endsWith('.tmp')), []);
});

test('a second run reuses whole parts, unless an input or an option has changed', async (t) => {
  const { folder, run, write } = workspace(t, FILES);
  const check = async (line, tasks) => {
    const { stdout, stderr } = await run(`${line} --slurm 4`);
    t.deepEqual(submitted(stderr), tasks, stderr);
    t.is(stdout, (await run(line)).stdout);
    await until(() => queue() === '');
  };
  await check(SEARCH, ['1-4']);
  await check(`${SEARCH} --format tsv`, []);
  rmSync(join(jobFolder(folder), '1.part'));
  truncateSync(join(jobFolder(folder), '3.part'), 1000);
  await check(SEARCH, ['1,3']);
  await check(`${SEARCH} -E 0.1`, ['1-4']);
  // One letter, at a place that the fingerprint of a part does not sample.
  write('a.fa', `${FILES['a.fa'].slice(0, 20_000)}X${FILES['a.fa'].slice(20_001)}`);
  await check(SEARCH, ['1-4']);
});

test('a task that keeps failing is tried three times, and its log is named', async (t) => {
  const { folder, run } = workspace(t, { ...FILES, 'a.fa': `${FILES['a.fa']}>bad\nAC\0DE\n`, out: 'old' });
  const { status, stderr } = await run(`${SEARCH} --slurm 2 -o out`);
  t.is(status, 1);
  t.deepEqual(submitted(stderr), ['1-2', '2', '2']);
  const [, log] = /FATAL: task 2 of 2 failed 3 times\. Its log is (.*?); .*binary data/.exec(stderr);
  t.is(readFileSync(log, 'utf8').match(/FATAL/g).length, 3);
  t.is(readFileSync(join(folder, 'out'), 'utf8'), 'old');
});

test('a refusal by sbatch is passed on', async (t) => {
  const { status, stderr } = await workspace(t, FILES).run(`${SEARCH} --slurm 2 --sbatch --partition=none`);
  t.is(status, 1);
  t.regex(stderr, /FATAL: sbatch failed: .*invalid partition/);
});

test('held tasks get a warning, and are waited for', async (t) => {
  const { folder, run } = workspace(t, FILES);
  const { child, finished } = start(`${SEARCH} --slurm 2 --sbatch --hold`.split(' '), { cwd: folder });
  let said = '';
  child.stderr.on('data', (text) => said += text);
  await until(() => said.includes('WARNING') || child.exitCode !== null);
  const [, id] = /tasks 1-2 will not start while held \(JobHeldUser\); see scontrol show job (\d+)/.exec(said);
  output('scontrol', 'release', id);
  t.like(await finished, { status: 0, stdout: (await run(SEARCH)).stdout });
});

test('Ctrl-C cancels the array', async (t) => {
  const { child, finished } = await startAndHold(workspace(t, FILES), `${SEARCH} --slurm 3`);
  t.not(queue(), '');
  child.kill('SIGINT');
  t.like(await finished, { signal: 'SIGINT', stdout: '' });
  t.notRegex(queue('%T'), /RUNNING|PENDING/);
});

test('a second run waits for the tasks of one that was killed outright', async (t) => {
  const space = workspace(t, FILES);
  const first = await startAndHold(space, `${SEARCH} --slurm 2`);
  await until(() => existsSync(join(jobFolder(space.folder), '1.part')));
  first.child.kill('SIGKILL');
  const second = start(`${SEARCH} --slurm 2`.split(' '), { cwd: space.folder });
  second.child.stderr.once('readable', () => rmSync(join(space.folder, 'held-2')));
  const { stdout, stderr } = await second.finished;
  t.deepEqual(submitted(stderr), []);
  t.is(stdout, (await space.run(SEARCH)).stdout);
});

for (const odd of ['it\'s "a" $(touch run) `touch run` $HOME; 100%a *', 'back\\slash']) {
  test(`a folder named ${odd} stays text, and models are calibrated once`, async (t) => {
    const { folder, write } = workspace(t);
    mkdirSync(join(folder, odd));
    write(`${odd}/m.hmm`, fixture('helix-hmmer3.hmm'));
    write(`${odd}/s.fa.gz`, execFileSync('bgzip', { input: FILES['a.fa'] }));
    const words = ['pfam', '--mode', 'fs', '--acc', `${odd}/m.hmm`, `${odd}/s.fa.gz`];
    const options = { cwd: folder, env: { HMMSTREAM_CACHE: join(folder, 'cache') } };
    const { status, stdout, stderr } = await hmmstream([...words, '--slurm', '3', '--work-dir', `${odd}/w`], options);
    t.is(status, 0, stderr);
    t.is(stdout, (await hmmstream(words, options)).stdout);
    const files = readdirSync(folder, { recursive: true });
    t.false(files.some((file) => file.endsWith('run')));
    // A task that loaded the HMMER 3 model itself would have left a note about it.
    const logs = files.filter((file) => file.endsWith('.log')).map((log) => readFileSync(join(folder, log), 'utf8'));
    t.deepEqual(logs, ['', '', '']);
  });
}

test('calibrate divides a library, and keeps its seed when it is run again', async (t) => {
  const models = library('one', 'two', 'three', 'four', 'five');
  const space = workspace(t, { 'lib.hmm': models });
  const line = 'calibrate --num 900 --histfile h --cpu 1 lib.hmm';
  const interrupted = await startAndHold(space, `${line} --slurm 3`);
  await until(() => existsSync(join(jobFolder(space.folder), '1.part')));
  interrupted.child.kill('SIGINT');
  const [, seed] = /random seed: +(\d+)/.exec((await interrupted.finished).stdout);
  t.is(space.read('lib.hmm').toString(), models);
  await until(() => Date.now() / 1000 > Number(seed) + 1);

  const results = async (flags) => ({
    screen: (await space.run(`${line} ${flags}`)).stdout,
    models: space.read('lib.hmm').toString().replace(/^COM +hmmstream.*/gm, 'COM'),
    histograms: space.read('h').toString(),
  });
  const spread = await results('--slurm 3');
  space.write('lib.hmm', models);
  t.deepEqual(spread, await results(`--seed ${seed}`));
});
