// hmmbuild3, and `build --engine hmmer3`. Expected text is that of HMMER 3.3.2's hmmbuild.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { assertFatal, hmmstream } from '../../helpers/cli.js';
import { fixturePath, scratchFolder } from '../../helpers/files.js';

const GLOBINS = fixturePath('globins.afa');
const BOX = `# STOCKHOLM 1.0
#=GF ID box
r1      GGCTATAAAA..GCRC
r2      GGGTATATAAccGCGC
r3      GC-TATAAAAc.GCGC
r4      ~~~~ATAAAA..G-GC
r5      ----ATATA-..----
#=GC MM .mm.............
//
`;
const RESAVED = `# STOCKHOLM 1.0
#=GF ID box

#=GS r1 WT 1.06
#=GS r2 WT 1.11
#=GS r3 WT 1.09
#=GS r4 WT 0.91
#=GS r5 WT 0.84

r1      GNNTATAAAA-.GCRC
r2      GNNTATATAACcGCGC
r3      GN-TATAAAAC.GCGC
r4      ~~~~ATAAAA-.G-GC
r5      ~~~~ATATA~~~~~~~
#=GC RF xxxxxxxxxxx.xxxx
//
`;

const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

test('hmmbuild3 writes the model, its summary and the rows as it read them', async (t) => {
  const cwd = scratchFolder(t);
  const { stdout } = await hmmstream(['hmmbuild3', '-O', 'rows', '--esigma', '46', 'out', '-'], { cwd, input: BOX });
  t.regex(stdout, /^# hmmbuild :: /);
  t.true(stdout.includes('\n# entropy target sigma parameter:   46.000000 bits\n'));
  t.regex(stdout, /^# idx name {18}nseq {2}alen {2}mlen {5}W eff_nseq re\/pos description\n#[- ]+\n1 {5}box {22}5 {4}16 {4}15 {4}76 {5}5\.00 /m);
  t.is(read(cwd, 'rows'), RESAVED);
  t.regex(read(cwd, 'out'), /^HMMER3\/f [^]*^CKSUM 2006571562$/m);
});

test('build --engine hmmer3 takes build\'s flags, and appends', async (t) => {
  const cwd = scratchFolder(t);
  const build = (...words) => hmmstream(['build', '--engine', 'hmmer3', ...words, 'all.hmm', GLOBINS], { cwd });
  await build('-n', 'first');
  assertFatal(t, await build(), /already exists/);
  await build('-A', '--wblosum', '--widlevel', '0.8', '--effclust', '--eidlevel', '0.7');
  t.deepEqual(read(cwd, 'all.hmm').match(/^(NAME|EFFN) .*/gm), [
    'NAME  first', 'EFFN  2.046509', 'NAME  globins', 'EFFN  11.000000',
  ]);
  assertFatal(t, await build('-F', '--wme'), /--wme is a flag of the hmmer2 engine/);
});

test('a failed build leaves the old models as they were', async (t) => {
  const cwd = scratchFolder(t);
  writeFileSync(join(cwd, 'old.hmm'), 'old');
  const input = BOX + BOX.replace('GCRC', 'GCEC');
  const { status, stderr } = await hmmstream(['hmmbuild3', '-O', 'rows', 'old.hmm', '-'], { cwd, input });
  t.is(status, 1);
  t.regex(stderr, /^\nError: standard input \(r1\): "E" in column 15 is no symbol of DNA\n/);
  t.deepEqual([readdirSync(cwd), read(cwd, 'old.hmm')], [['old.hmm'], 'old']);
});

const MISTAKES = {
  '--wgsc --wgiven a b': /--wgsc cannot be given with --wgiven/,
  '--eid 0.5 a b': /--eid needs --eclust/,
  '--mx blosum62 a b': /--mx needs one of PAM30/,
  '- b': /cannot go to standard output/,
  'a a': /would overwrite the alignment/,
};

for (const [words, reason] of Object.entries(MISTAKES)) {
  test(`hmmbuild3 ${words} is a mistake`, async (t) => {
    const { status, stdout } = await hmmstream(['hmmbuild3', ...words.split(' ')]);
    t.is(status, 1);
    t.regex(stdout, reason);
  });
}
