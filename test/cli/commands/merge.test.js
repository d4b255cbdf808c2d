// The expected value of a merge is the output of the same command without --shard.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { assertFatal, hmmstream } from '../../helpers/cli.js';
import { fixture, fixturePath } from '../../helpers/files.js';
import { library, workspace } from '../../helpers/library.js';

const FILES = {
  'a.hmm': fixture('globin-hmmer.hmm'),
  'lib.hmm': library('one PF1', 'two', 'three PF3') + fixture('globin-hmmer.hmm'),
  'a.fa': fixture('proteins.fa'),
  'b.dat': fixture('swissprot.dat'),
  'dna.fa': `>gene\n${'GTGCTGTCTCCTGCCGACAAGACCAACGTCAAGGCCGCCTGGGGTAAGTAA'.repeat(4)}\n`.repeat(3),
};

for (const [search, report] of [
  ['search --histogram -E 100 a.hmm a.fa b.dat', '-A 2 --compat'],
  ['search --translate --min-orf 5 -E 1000 a.hmm dna.fa', '--format tsv --unsorted'],
  ['pfam lib.hmm - b.dat', '--acc --no-overlap'],
]) {
  test(`merge ${report} gives the output of ${search}`, async (t) => {
    const { run } = workspace(t, FILES);
    const input = FILES['a.fa'];
    await Promise.all([1, 2].map((index) => run(`${search} --shard ${index}/2 -o ${index}.part`, { input })));
    const whole = await run(`${search} ${report}`, { input });
    t.is(whole.status, 0);
    t.deepEqual(await run(`merge ${report} 2.part 1.part`), whole);
  });
}

test('parts of version 1 still merge', async (t) => {
  const { stdout } = await hmmstream(['merge', fixturePath('version1-2.part'), fixturePath('version1-1.part')]);
  // hmm2search --cpu 0 -T 5.5 helix.hmm globins.fa
  for (const line of [
    'HBA4_SALIR   1/1      42    47 ..     1     6 []     7.2     0.24',
    'GLBC_CHITH   1/1      55    60 ..     1     6 []     5.6     0.71',
    '                CS    CHHHHC   ',
    '                      +Fp+fa   ',
    `    5     12      -|${'='.repeat(12).padEnd(59)}`,
    'Total sequences searched: 35',
  ]) t.true(stdout.includes(`\n${line}\n`), line);
});

test('a calibration in shards gives the library that one run gives', async (t) => {
  const { run, read } = workspace(t, { 'lib.hmm': library('one', 'two', 'three') });
  const calibrate = 'calibrate --seed 7 --num 900 --cpu 0 lib.hmm';
  await Promise.all([1, 2, 3, 4].map((index) => run(`${calibrate} --shard ${index}/4 -o ${index}.part`)));
  t.is(read('lib.hmm').toString(), library('one', 'two', 'three'));
  const { stdout } = await run('merge 4.part 2.part 1.part 3.part');
  await run(calibrate);
  t.is(stdout, read('lib.hmm').toString());
  assertFatal(t, await run('merge --format tsv 1.part 2.part 3.part 4.part'), /--format is for reports/);
});

test('a refused merge writes nothing', async (t) => {
  const { run, folder } = workspace(t, FILES);
  await run('search --shard 1/2 -o 1.part a.hmm a.fa');
  assertFatal(t, await run('merge -o out 1.part'), /part 2\/2 is missing/);
  assertFatal(t, await run('merge -o out 1.part 2.part'), /2\.part: cannot read: no such file/);
  t.false(existsSync(join(folder, 'out')));
});

for (const [line, pattern] of [
  ['search --shard 0/2 a.hmm a.fa', /--shard needs I\/N with I from 1 to N/],
  ['search --shard 1/2 --format tsv a.hmm a.fa', /give --format to hmmstream merge/],
  ['search --shard 1/2 --slurm 2 a.hmm a.fa', /leave out --shard/],
  ['search --work-dir w --shard 1/2 a.hmm a.fa', /leave out --work-dir/],
  ['search --slurm 2 --sbatch --array=1 a.hmm a.fa', /--sbatch cannot pass --array/],
  ['search --slurm 2 a.hmm -', /standard input: --slurm needs files/],
  ['search --slurm 2 --cut_ga a.hmm a.fa', /no GA line/],
  ['pfam --slurm 2 a.hmm a.fa', /cannot run squeue/],
  ['calibrate --shard 1/2 a.hmm', /--shard needs --seed/],
  ['calibrate -o b.hmm a.hmm', /-o needs --shard/],
]) {
  test(`${line} is refused`, async (t) => {
    assertFatal(t, await workspace(t, FILES).run(line, { env: { PATH: '/nonexistent' } }), pattern);
  });
}
