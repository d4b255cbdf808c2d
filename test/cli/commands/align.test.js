import { createHash } from 'node:crypto';
import test from 'ava';
import { assertFatal, hmmstream } from '../../helpers/cli.js';
import { fixture, fixturePath } from '../../helpers/files.js';
import { workspace } from '../../helpers/library.js';

// hmm2align -q OPTIONS globin-hmmer.hmm globins.fa | grep -vE '^#=GF AU|^#=AU| MSF: ' | sha256sum
const DIGESTS = {
  '': '2087d13e22ef6fa6',
  '-m': 'd6996cd9bdf74b19',
  '--oneline': '5d3d61c76590d239',
  '--outformat selex': '6ac72d198e2ce33b',
  '--outformat clustal': 'fea4d33a41d1b14b',
  '--outformat phylip': 'b1d2d6a6660d90fd',
  '--outformat a2m': 'c309af7cba64ef9c',
  '--outformat msf': 'cfecc670f54a2ae9',
  '--withali globins.afa': '4c8d31219fbf9a53',
};

for (const [options, digest] of Object.entries(DIGESTS)) {
  test(`align ${options} writes what hmm2align does`, async (t) => {
    const words = `align -q ${options} globin-hmmer.hmm globins.fa`.split(/ +/);
    const { stdout } = await hmmstream(words, { cwd: fixturePath('.') });
    const text = stdout.replace(/^(#=GF AU|#=AU|.* MSF: ).*\n/m, '');
    t.is(createHash('sha256').update(text).digest('hex').slice(0, 16), digest);
  });
}

const FILES = { 'm.hmm': fixture('helix.hmm'), 's.fa': '>a\nYFPKFA\n' };

test('the banner goes to standard output unless -q or -o - says otherwise', async (t) => {
  const { run, read } = workspace(t, FILES);
  t.regex((await run('align m.hmm s.fa')).stdout, /^hmmalign .*\nSequence file: {8}s\.fa\n.*\n\n# STOCKHOLM/s);
  t.is((await run('align -q -o out m.hmm', { input: FILES['s.fa'] })).stdout, 'Alignment saved in file out\n');
  t.is((await run('align -o - - s.fa', { input: FILES['m.hmm'] })).stdout, String(read('out')));
});

test('a failure leaves the output as it was', async (t) => {
  const { run, read } = workspace(t, { ...FILES, out: 'old', empty: '' });
  assertFatal(t, await run('align -o out m.hmm empty'), /no sequences/);
  assertFatal(t, await run('align -o out --mapali s.fa m.hmm s.fa'), /--withali/);
  assertFatal(t, await run('align -o out --withali - m.hmm -'), /only one input/);
  t.is(String(read('out')), 'old');
});
