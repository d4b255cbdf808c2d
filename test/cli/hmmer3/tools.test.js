// hmmemit3, hmmconvert3, hmmlogo, alimask, esl-sfetch and esl-reformat.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import test from 'ava';
import { MAIN } from '../../helpers/cli.js';
import { workspace } from '../../helpers/library.js';
import { outcomeOf, subcommandOf, TOOL_FILES, TOOL_RUNS } from '../../helpers/tool-runs.js';

/** Of each run's outcome with HMMER 3.3.2 and Easel 0.48. test/peers/tools.peer.js shows any difference. */
const DIGESTS = {
  hmmemit: '7e48b80f b1128ffd 01d2d82c 6f4a1be9 133e413e b03673e4',
  hmmconvert: 'fe2118d5 a878751f f76db3b9 08570953',
  hmmlogo: 'a7033bfe de371ec6 7113168f',
  alimask: 'c92b804d dd34db7a 7b054fbc 4069ff85',
  'esl-sfetch': 'e219fbd8 bf54536c 1f2d85dc 840219e1 d59ddce1 71d6644a ff9331c4 70d45d9b',
  'esl-reformat': '7968d13d dee19f90 cb5aef50 fbd4192d da24cbfc c029c983 78f7f68c',
};

for (const [program, lines] of Object.entries(TOOL_RUNS)) {
  test.serial(`${program} writes what HMMER's does`, (t) => {
    const { folder } = workspace(t, TOOL_FILES);
    const run = (words) =>
      execFileSync(process.execPath, [MAIN, subcommandOf(program), ...words], { cwd: folder, encoding: 'latin1' });
    const digests = lines.map((line) => createHash('sha256').update(outcomeOf(folder, line, run)).digest('hex'));
    t.deepEqual(digests.map((digest) => digest.slice(0, 8)), DIGESTS[program].split(' '));
  });
}

test('esl-sfetch needs no index, and is not misled by a stale or damaged one', async (t) => {
  const { run, write, read } = workspace(t, { 'in.fa': '>a\nAAAC\nGG\n>b\nCCCA\nTT\n' });
  const part = async (key) => (await run(`esl-sfetch -c 4..5 in.fa ${key}`)).stdout;
  t.is(await part('b'), '>b/4-5\nAT\n');
  await run('esl-sfetch --index in.fa');
  write('in.fa', '>a\nTTTTG\nC\n>c\nCCCCC\n>b\nGGGGA\n');
  t.deepEqual(await Promise.all(['a', 'b', 'c'].map(part)), ['>a/4-5\nTG\n', '>b/4-5\nGA\n', '>c/4-5\nCC\n']);
  write('in.fa.ssi', read('in.fa.ssi').subarray(0, 100));
  t.is(await part('b'), '>b/4-5\nGA\n');
});

test('esl-sfetch takes one key, or parts, from a pipe', async (t) => {
  const { run } = workspace(t, TOOL_FILES);
  const input = TOOL_FILES['dna.fa'];
  t.is((await run('esl-sfetch - two', { input })).stdout, '>two\nAACCGGTTAACCGGTA\nC\n');
  t.is((await run('esl-sfetch -Cf - parts', { input })).stdout, (await run('esl-sfetch -Cf dna.fa parts')).stdout);
});

test('alimask adds to a mask, under either spelling', async (t) => {
  const { run, read } = workspace(t, TOOL_FILES);
  await run('alimask --dna --alirange 1-2 marked.sto 1.sto');
  await run('alimask --dna --alirange 5-5 --appendmask 1.sto 2.sto');
  await run('alimask --dna --alirange 10-11 --apendmask 2.sto 3.sto');
  t.regex(String(read('3.sto')), /^#=GC MM +mm\.\.m\.\.\.\.mm$/m);
});

for (const [line, message] of [
  ['hmmemit3 -p -L -1 models.hmm', /-L needs a whole number of 0 or more/],
  ['alimask --alirange 5-2 globins.afa out', /rising ranges/],
  ['alimask --modelrange 5-999 globins.afa out', /globins\.afa: the range 5-999 passes the last node/],
  ['esl-sfetch dna.fa three', /dna\.fa: no sequence has the name or accession "three"/],
  ['esl-sfetch -c 0..5 dna.fa one', /a range from 1 on/],
  ['esl-sfetch -c 5..18 dna.fa two', /dna\.fa \(two\): 18 is past its end, at 17/],
  ['esl-sfetch -Cf dna.fa keys', /keys, line 2: expected a new name/],
  ['esl-sfetch --index dna.fa.gz', /only a plain file/],
  ['esl-reformat fasta globins.afa', /globins\.afa, line \d+ .*give --informat afa/],
  ['esl-reformat genbank dna.fa', /"genbank" cannot be written/],
]) {
  test(`${line} is refused, with the cause`, async (t) => {
    const { status, stdout, stderr } = await workspace(t, TOOL_FILES).run(line);
    t.is(status, 1);
    t.regex(stdout + stderr, message);
  });
}
