// What the programs with HMMER 3's command lines share. Statuses and streams are those of HMMER 3.3.2.
import test from 'ava';
import { SUBCOMMANDS } from '#cli/subcommands';
import { assertFatal, hmmstream } from '../../helpers/cli.js';
import { fixturePath } from '../../helpers/files.js';

const FILES = ['globin-parts-hmmer3.hmm', 'proteins.fa'].map(fixturePath);

test('the help has the version where BUSCO, Prokka and GTDB-Tk look for it', async (t) => {
  const { status, stdout } = await hmmstream(['hmmscan', '-h']);
  const version = stdout.split('\n')[1];
  t.is(status, 0);
  t.is(version.split(' ')[2], '3.3.2');
  t.regex(version, /^# HMMER \d\.\d[^;]*; http/);
  t.true(stdout.includes(' --cpu '));
});

const MISTAKES = {
  '-E 1 -E 2': /-E is given twice/,
  '-E 1 -T 2': /-E cannot be given with -T/,
  '--incE 1 --cut_ga': /--cut_ga cannot be given with --incE/,
  '--nobias --max': /--max cannot be given with --nobias/,
  '-E 0': /-E needs a number above 0/,
  '--textw 119': /--textw needs a whole number of 120 or more/,
  '--dom 1': /--dom could mean/,
  '--forward': /unknown option --forward; "hmmstream search" has it/,
  '--informat fasta': /here it is --tformat/,
};

for (const [words, reason] of Object.entries(MISTAKES)) {
  test(`${words} is a mistake, told on standard output`, async (t) => {
    const { status, stdout, stderr } = await hmmstream(['hmmsearch3', ...words.split(' '), ...FILES]);
    t.deepEqual([status, stderr], [1, '']);
    t.regex(stdout, reason);
    t.regex(stdout, /\nUsage: hmmstream hmmsearch3 /);
  });
}

test('options go before the files', async (t) => {
  const { status, stdout } = await hmmstream(['hmmsearch3', ...FILES, '--noali']);
  t.is(status, 1);
  t.regex(stdout, /options go before the files/);
});

test('other errors go to standard error, and no report begins', async (t) => {
  t.like(await hmmstream(['hmmsearch3', FILES[0], 'absent.fa']), {
    status: 1, stdout: '', stderr: '\nError: absent.fa: cannot read: no such file or directory\n\n',
  });
});

test('the header lists an option unless it is spelled as its default', async (t) => {
  const { stdout } = await hmmstream(['hmmsearch3', '-E', '10', '--domE', '10.0', '--F1=0.10', '--noal', ...FILES]);
  t.deepEqual(stdout.split('\n').slice(7, 10), [
    '# show alignments in output:       no',
    '# sequence reporting threshold:    E-value <= 10',
    '# MSV filter P threshold:       <= 0.1',
  ]);
});

test('a flag or a program of the other HMMER gets a pointer', async (t) => {
  assertFatal(t, await hmmstream(['search', '--tformat', 'fasta', ...FILES]), /here it is --informat/);
  assertFatal(t, await hmmstream(['search', '-A', 'hits.sto', ...FILES]), /--format stockholm/);
  t.regex((await hmmstream(['jackhmmer', '--engine', 'hmmer3', ...FILES])).stdout, /always uses hmmer3/);
});

test('the overview names every command, the searches first', async (t) => {
  const { stdout } = await hmmstream(['--help']);
  t.deepEqual(Object.keys(SUBCOMMANDS).filter((name) => !new RegExp(` ${name}[ ,.]`).test(stdout)), []);
  t.deepEqual(stdout.match(/(?<=^ {2})\w+/gm).slice(0, 3), ['annotate', 'search', 'pfam']);
});

test('--version --verbose names the kernels', async (t) => {
  t.regex((await hmmstream(['--version', '--verbose'], { env: { HMMSTREAM_SIMD: 'wasm' } })).stdout, /^kernels: wasm$/m);
});
