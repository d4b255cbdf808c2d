import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { assertFatal, hmmstream, start } from '../../helpers/cli.js';
import { fixture, fixturePath } from '../../helpers/files.js';
import { namesIn, workspace } from '../../helpers/library.js';
import { randomResidues, uniform } from '../../helpers/random-models.js';

const seed = (name) => `# STOCKHOLM 1.0\n#=GF ID ${name}\na AC.G\nb A-.G\nc ACTG\nd -R.G\n//\n`;
const FILES = { 'two.sto': seed('one') + seed('two'), 'bad.sto': `${seed('one')}# STOCKHOLM 1.0\na AC\n` };
const undated = (text) => String(text).replace(/^(HMMER2|DATE).*\n/gm, '');

test('the documented command rebuilds the fixture model', async (t) => {
  const [, line] = /`hmmstream (build .*?) > globin\.hmm`/.exec(fixture('README.md'));
  const { stdout } = await hmmstream(line.split(' '), { cwd: fixturePath('.') });
  t.is(undated(stdout), undated(fixture('globin.hmm')));
});

test('every alignment gives a model, a log entry, counts and a marked alignment', async (t) => {
  const { run, read } = workspace(t, FILES);
  const { stdout } = await run('build --fast --wnone --verbose --cfile counts -o marked out two.sto');
  t.deepEqual(namesIn(read('out')), ['one', 'two']);
  t.regex(stdout, /^File format: {23}Stockholm$/m);
  t.is(stdout.match(/^Constructed a profile HMM \(length 3\)$/gm).length, 2);
  // log₂ of the odds of A in the first node, (4/7) / (1/4), and of M→D, 1.0135 / 3.8352.
  t.regex(stdout, /^M {5}1 {6}1 {4}-1920 {5}1193 A\nD {5}2 {6}0 /m);
  t.regex(String(read('counts')), /^M {5}0\.50 {5}2\.00 {5}0\.50 {5}0\.00 {13}one {6}2 {6}2 - -$/m);
  t.is(String(read('marked')).match(/^c +ACtG\nd +-R\.G\n#=GC RF +xx\.x$/gm).length, 2);
});

test('with "-" only the model reaches standard output', async (t) => {
  const { stdout, stderr } = await hmmstream(['build', '-', '-'], { input: '>a\nACGT\n' });
  t.regex(stdout, /^HMMER2\.0.*\nNAME {2}standard_input\n[^]*\n\/\/\n$/);
  t.is(stderr, '');
});

test('an existing file needs -F or -A', async (t) => {
  const { run, read, write } = workspace(t, FILES);
  await run('build out two.sto');
  assertFatal(t, await run('build out two.sto'), /out: .*exists/);
  await run('build -A -F out two.sto');
  t.is(namesIn(read('out')).length, 4);
  assertFatal(t, await run('build -A --binary out two.sto'), /cannot append/);
  write('marked', '');
  assertFatal(t, await run('build -o marked new two.sto'), /marked: .*exists/);
});

test('a failure in a later alignment leaves every file as it was', async (t) => {
  const { run, read, folder } = workspace(t, { ...FILES, out: 'old', counts: 'old' });
  assertFatal(t, await run('build -F --cfile counts -o marked out bad.sto'), /bad\.sto, line 9/);
  t.is(`${read('out')} ${read('counts')}`, 'old old');
  t.deepEqual(readdirSync(folder).sort(), ['bad.sto', 'counts', 'out', 'two.sto']);
});

test('a signal ends a long build, and leaves no file', async (t) => {
  const random = uniform(1);
  const rows = Array.from({ length: 3000 }, (_, row) => `>${row}\n${randomResidues(random, 120, 'ACGT')}\n`);
  const { folder } = workspace(t, { 'big.afa': rows.join('') });
  const { child, finished } = start('build --wvoronoi --pbswitch 9999 out big.afa'.split(' '), { cwd: folder });
  child.stdout.once('readable', () => child.kill('SIGINT'));
  t.is((await finished).signal, 'SIGINT');
  t.deepEqual(readdirSync(folder), ['big.afa']);
});

test('--pam looks in the folders of BLASTMAT', async (t) => {
  const { run, write, folder } = workspace(t, FILES);
  mkdirSync(join(folder, 'aa'));
  write('aa/mine', 'A C');
  assertFatal(t, await run('build --amino --pam mine out two.sto', { env: { BLASTMAT: folder } }), /aa.mine, line 1/);
});

const REFUSED = {
  '--gapmax 0.3 out': /needs --fast/,
  '--archpri 2 out': /from 0 to 1/,
  '--amino --nucleic out': /cannot go together/,
  '--symfrac 0.5 --hand out': /--symfrac cannot/,
  '--informat fasta out': /--informat needs one of/,
  '--evolve out': /--evolve .*not supported/,
  '-F two.sto': /overwrite the alignment/,
  '--cfile - -': /both go to standard output/,
};

for (const [words, message] of Object.entries(REFUSED)) {
  test(`refuses ${words}`, async (t) => {
    assertFatal(t, await workspace(t, FILES).run(`build ${words} two.sto`), message);
  });
}
