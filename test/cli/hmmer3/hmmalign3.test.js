import { createHash } from 'node:crypto';
import test from 'ava';
import { assertFatal, hmmstream } from '../../helpers/cli.js';
import { fixture, fixturePath } from '../../helpers/files.js';
import { workspace } from '../../helpers/library.js';

// hmmalign OPTIONS globin-hmmer.hmm proteins.fa | sha256sum, with HMMER 3.3.2
const DIGESTS = {
  '': 'b1e0f6660213c4c1',
  '--trim': 'bef5c34b614bb0ba',
  '--outformat Pfam': '5d926376cc7e193c',
  '--outformat afa': 'fc27947be80d627a',
  '--outformat A2M': '2b60bc8729d7b8c5',
  '--outformat PSIBLAST': 'e0e2d31449133968',
  '--outformat clustal': 'a55644caa8515a15',
  '--outformat selex': 'bed5a44c6c5dc603',
  '--outformat phylip': '4ab568b68b423dd9',
  '--outformat phylips': 'd9ab951494972640',
};

async function digestOf(line) {
  const { stdout, stderr } = await hmmstream(line.split(/ +/), { cwd: fixturePath('.') });
  return stderr + createHash('sha256').update(stdout).digest('hex').slice(0, 16);
}

for (const [options, digest] of Object.entries(DIGESTS)) {
  test(`hmmalign3 ${options} writes what hmmalign does`, async (t) => {
    t.is(await digestOf(`hmmalign3 ${options} globin-hmmer.hmm proteins.fa`), digest);
  });
}

test('so does align with the engine', async (t) => {
  t.is(await digestOf('align --engine hmmer3 --trim globin-hmmer.hmm proteins.fa'), DIGESTS['--trim']);
});

const TRAINING = `# STOCKHOLM 1.0
#=GS one AC P1
#=GS one DE the first
one     YFPKwwwFA
two     ~~-K...FA
tri     YF-Kw..~~
#=GC RF xxxx...xx
#=GC MM .mm......
//
`;

// What HMMER 3.3.2 prints for the commands of the test.
const MAPPED = `# STOCKHOLM 1.0
# WARNING: seq names have been made unique by adding a prefix of "<seq#>|"

#=GS 0|one  AC P1

#=GS 0|one  DE the first

0|one          .YFPKwwwFA.
1|two          ~~~-K...FA.
2|tri          .YF-Kw~~~~~
3|one          mYFPKw*wFA*
#=GR 3|one  PP *999999998*
4|none         .----...--.
#=GR 4|none PP ...........
#=GC PP_cons   .9999...98.
#=GC RF        .xxxx...xx.
#=GC MM        .-mm-...-..
//
`;

test('fragments, a mask, stops, an empty sequence and a repeated name', async (t) => {
  const files = { 'm.sto': TRAINING, 'other.sto': TRAINING.replace('YF-K', 'YF-R'), in: '>one\nMYFPKW*WFA*\n>none\n' };
  const { run } = workspace(t, files);
  await run('hmmbuild3 --hand --amino m.hmm m.sto');
  t.is((await run('hmmalign3 --mapali m.sto m.hmm in')).stdout, MAPPED);
  const refused = await run('hmmalign3 --mapali other.sto m.hmm in');
  t.like(refused, { status: 1, stdout: '' });
  t.regex(refused.stderr, /^\nError: model m was built from another alignment/);
});

test('refuses what HMMER 3 refuses, and leaves the output as it was', async (t) => {
  const model = fixture('helix-hmmer3.hmm');
  const files = { m: model, two: `${model}${model}`, in: '>a\nYFP\n', bad: '>a\nY-P\n', out: 'old' };
  const { run, read } = workspace(t, files);
  const refusals = {
    'two in': /two: the file holds several models/,
    '--dna m in': /alphabet is amino/,
    'm bad': /bad, line 2: illegal character "-"/,
    '--outformat mega m in': /Failed to parse command line/,
    '- -': /only one input/,
  };
  for (const [words, message] of Object.entries(refusals)) {
    const { status, stdout, stderr } = await run(`hmmalign3 -o out ${words}`);
    t.is(status, 1);
    t.regex(stdout + stderr, message);
  }
  assertFatal(t, await run('align --engine hmmer3 -o out --withali in m in'), /--withali is a flag of the hmmer2/);
  t.is(String(read('out')), 'old');
});
