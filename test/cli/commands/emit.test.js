import test from 'ava';
import { assertFatal } from '../../helpers/cli.js';
import { library, workspace } from '../../helpers/library.js';

const FILES = { lib: library('a', 'b') };

test('writes FASTA for every model, after the settings', async (t) => {
  const { run, read } = workspace(t, FILES);
  const { stdout } = await run('emit -n2 --seed 5 -o out lib');
  t.regex(stdout, /\nNumber of seqs: {7}2\nRandom seed: {10}5\n(- )+-\n\nOutput saved in file out\n$/);
  t.regex(String(read('out')), /^>a-1 \n[A-Z]+\n>a-2 \n[A-Z]+\n>b-1 \n[A-Z]+\n>b-2 \n[A-Z]+\n$/);
  t.is((await run('emit -n2 --seed 5 -o - -', { input: FILES.lib })).stdout, String(read('out')));
});

test('-a writes an alignment for each model, and -c the text of hmm2emit -c', async (t) => {
  const { run } = workspace(t, FILES);
  t.deepEqual((await run('emit -qa lib')).stdout.match(/^#=GF ID.*/gm), ['#=GF ID    a', '#=GF ID    b']);
  const { stdout, stderr } = await run('emit -qc -n 3 lib');
  t.true(stdout.startsWith('>a profile HMM generated consensus sequence [hmmemit]\nyFpkfa\n>b '));
  t.regex(stderr, /^WARNING: .*-n is ignored/);
  assertFatal(t, await run('emit -ac lib'), /cannot go together/);
});
