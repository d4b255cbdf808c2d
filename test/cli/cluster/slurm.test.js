// --slurm on a busy cluster, against the mocks of test/helpers/mock-slurm. test/cluster has a real, quiet one.
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { assertFatal, hmmstream } from '../../helpers/cli.js';
import { fixture, fixturePath } from '../../helpers/files.js';
import { workspace } from '../../helpers/library.js';

const MOCKS = new URL('../../helpers/mock-slurm/', import.meta.url);
const FILES = { 'a.hmm': fixture('helix.hmm'), 'a.fa': fixture('proteins.fa'), calls: '', now: '0\n' };
const SEARCH = 'search --format tsv a.hmm a.fa';

function mockCluster(t, files = {}) {
  const { folder, read, run } = workspace(t, { ...FILES, ...files });
  const PATH = fileURLToPath(MOCKS) + delimiter + process.env.PATH;
  const NODE_OPTIONS = `--import=${new URL('virtual-clock.js', MOCKS)}`;
  const calls = (program) => read('calls').toString().split('\n').filter((line) => line.startsWith(program));
  return {
    folder,
    calls,
    run: (env, line = SEARCH) =>
      run(line.replace(' ', ' --slurm 2 '), { env: { PATH, NODE_OPTIONS, MOCK: folder, ...env } }),
    arrays: () => calls('sbatch').map((line) => /--array=(\S+)/.exec(line)[1]),
    seconds: () => Number(read('now')),
  };
}

/** The table of one search. */
const { stdout: expected } = await hmmstream([
  'search', '--format', 'tsv', fixturePath('helix.hmm'), fixturePath('proteins.fa'),
]);

/** What goes wrong, the mocks' settings for it, the calls of sbatch that it takes, and a warning that it gives. */
const SURVIVED = [
  ['a lost submission', { LOST: 'sbatch1' }, ['1-2', '1-2'], /timed out.*trying again/],
  ['a submission that timed out after it took effect', { UNANSWERED: 'sbatch1' }, ['1-2']],
  ['the same, with tasks that end unseen', { UNANSWERED: 'sbatch1', LOST: 'squeue[2-9]', NFS_DELAY: '55' }, ['1-2']],
  ['a lost retry beside a healthy task', { FAILING: '1.1', SLOW: '1.2', LOST: 'sbatch2' }, ['1-2', '1', '1']],
  ['an unanswered retry', { FAILING: '1.1', SLOW: '2.1', UNANSWERED: 'sbatch2' }, ['1-2', '1']],
  ['a refused retry beside a healthy task', { FAILING: '1.1', SLOW: '1.2', REFUSED: 'sbatch2' }, ['1-2', '1', '1']],
  ['more lost submissions than a task has attempts', { LOST: 'sbatch[1-4]' }, Array(5).fill('1-2')],
  ['a lost first look at the queue', { LOST: 'squeue1' }, ['1-2']],
  ['lost looks at the queue', { LOST: 'squeue[2-9]', SLOW: '1.1' }, ['1-2']],
  ['parts that take a minute to show', { NFS_DELAY: '60' }, ['1-2']],
  ['the same, when Slurm has forgotten the tasks', { NFS_DELAY: '60', FORGETFUL: '1' }, ['1-2']],
  ['a task that vanishes', { FAILING: '1.2', FORGETFUL: '1' }, ['1-2', '2'], /no part came from task 2/],
  ['SBATCH_CLUSTERS', { SBATCH_CLUSTERS: 'far', SLOW: '1.1' }, ['1-2']],
  ['SQUEUE_PARTITION', { SQUEUE_PARTITION: 'other', SLOW: '1.1' }, ['1-2']],
  ['a held task', { HELD: '1.2' }, ['1-2'], /WARNING: task 2 will not start while held \(JobHeldAdmin\)/],
];

for (const [trouble, env, arrays, warning = /Submitted|trying again/] of SURVIVED) {
  test(`survives ${trouble}`, async (t) => {
    const cluster = mockCluster(t);
    const { status, stdout, stderr } = await cluster.run(env);
    t.is(status, 0, stderr);
    t.is(stdout, expected);
    t.regex(stderr, warning);
    t.deepEqual(cluster.arrays(), arrays);
    t.deepEqual(cluster.calls('scancel'), []);
  });
}

for (const [witness, env] of [['Slurm', {}], ['its log', { FORGETFUL: '1' }]]) {
  test(`a task is not waited for when ${witness} says that it failed`, async (t) => {
    const cluster = mockCluster(t, { 'a.fa': `${FILES['a.fa']}>bad\nAC\0DE\n` });
    const { status, stderr } = await cluster.run(env);
    t.is(status, 1);
    t.regex(stderr, /FATAL: task 2 of 2 failed 3 times.*binary data/);
    t.deepEqual(cluster.arrays(), ['1-2', '2', '2']);
    t.true(cluster.seconds() < 60);
  });
}

test('a refusal of the first submission is final', async (t) => {
  const cluster = mockCluster(t);
  assertFatal(t, await cluster.run({ REFUSED: 'sbatch*' }), /sbatch failed: .*QOS policy/);
  t.deepEqual(cluster.arrays(), ['1-2']);
});

test('a long outage leaves the tasks in the queue, for the next run', async (t) => {
  const cluster = mockCluster(t);
  const { status, stderr } = await cluster.run({ LOST: 'squeue[2-9] squeue??*' });
  t.is(status, 1);
  t.regex(stderr, /FATAL: squeue failed: .*No task was cancelled/);
  t.like(await cluster.run({}), { status: 0, stdout: expected });
  t.deepEqual([cluster.arrays(), cluster.calls('scancel')], [['1-2'], []]);
});

test('Ctrl-C cancels the tasks, through a timeout, on their own cluster, despite SCANCEL_PARTITION', async (t) => {
  const cluster = mockCluster(t);
  const env = { SLOW: '1.*', INTERRUPT_AT: '1', LOST: 'scancel1', SBATCH_CLUSTERS: 'far', SCANCEL_PARTITION: 'other' };
  t.like(await cluster.run(env), { signal: 'SIGINT' });
  t.deepEqual(readdirSync(join(cluster.folder, 'far')), []);
});

test('tasks that cannot be cancelled get a warning', async (t) => {
  const { stderr } = await mockCluster(t).run({ SLOW: '1.*', INTERRUPT_AT: '1', LOST: 'scancel*' });
  t.regex(stderr, /WARNING: scancel failed: .*; scancel --name=hmmstream-\w+ ends the tasks/);
});

for (const line of [`${SEARCH} -o taken`, 'calibrate --histfile taken a.hmm']) {
  test(`${line} is refused before anything is submitted`, async (t) => {
    const cluster = mockCluster(t);
    mkdirSync(join(cluster.folder, 'taken'));
    assertFatal(t, await cluster.run({}, line), /taken: cannot write: it is a directory/);
    t.deepEqual(cluster.arrays(), []);
  });
}

test('the hmmer3 engine gives the report and the table of one search', async (t) => {
  const cluster = mockCluster(t, { 'a.hmm': fixture('globin-parts-hmmer3.hmm') });
  const line = 'search --engine hmmer3 --incE 1e-16 --noali a.hmm a.fa --domtblout';
  const spread = await cluster.run({}, `${line} spread`);
  const whole = await hmmstream(`${line} whole`.split(' '), { cwd: cluster.folder });
  t.regex(whole.stdout, /^>> HBB_HUMAN/m);
  t.is(spread.stdout, whole.stdout);
  t.deepEqual(...['spread', 'whole'].map((name) => readFileSync(join(cluster.folder, name), 'utf8')));
});

test('annotate names a sample after its link, and the command itself writes the tables', async (t) => {
  const gene = `>gene\n${'GTGCTGTCTCCTGCCGACAAGACCAACGTCAAGGCCGCCTGGGGTAAGTAA'.repeat(4)}\n`;
  const cluster = mockCluster(t, { 'dna.fna': gene.repeat(3), 'g.hmm': fixture('globin-hmmer.hmm') });
  symlinkSync('a.fa', join(cluster.folder, 'strain.faa'));
  const line = 'annotate -E 1000 --min-orf 5 --best-per sequence --counts counts.tsv g.hmm dna.fna strain.faa';
  const outputs = ({ stdout }) => [stdout, readFileSync(join(cluster.folder, 'counts.tsv'), 'utf8')];
  const whole = outputs(await hmmstream(line.split(' '), { cwd: cluster.folder }));
  t.regex(whole[0], /^dna\t.*^strain\t/ms);
  rmSync(join(cluster.folder, 'counts.tsv'));
  t.deepEqual(outputs(await cluster.run({}, line)), whole);
});

test('nhmmer\'s tasks search the listed models, by the table\'s cutoffs', async (t) => {
  const tables = { list: '5S_rRNA\n', table: '5S_rRNA\t30\t30\n' };
  const cluster = mockCluster(t, { 'rrna.hmm': fixture('rrna.hmm'), 'contigs.fa': fixture('contigs.fa'), ...tables });
  const line = 'nhmmer --format tsv --only list --cutoffs table rrna.hmm contigs.fa';
  const { stdout } = await hmmstream(line.split(' '), { cwd: cluster.folder });
  t.is(stdout.match(/\t5S_rRNA\t/g).length, 3);
  t.is((await cluster.run({}, line)).stdout, stdout);
});

test('nhmmer\'s side files are not for its tasks', async (t) => {
  const cluster = mockCluster(t, { 'rrna.hmm': fixture('rrna.hmm'), 'contigs.fa': fixture('contigs.fa') });
  const line = 'nhmmer --format tsv --dfamtblout dfam rrna.hmm contigs.fa';
  const outputs = ({ stdout }) => [stdout, readFileSync(join(cluster.folder, 'dfam'), 'utf8')];
  const whole = outputs(await hmmstream(line.split(' '), { cwd: cluster.folder }));
  t.true(whole[0].split('\n').length > 3);
  rmSync(join(cluster.folder, 'dfam'));
  t.deepEqual(outputs(await cluster.run({}, line)), whole);
});
