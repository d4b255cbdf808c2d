// nhmmer and nhmmscan. The reports in fixtures/nhmmer-reports are HMMER 3's own.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { seededDraws } from '#lib/hmmer3/scoring/random';
import { availablePaths } from '#lib/simd/native';
import { hmmstream } from '../../helpers/cli.js';
import { reverseComplement } from '../../helpers/dna.js';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { withoutWriter } from '../../helpers/hmmer3-reports.js';

const COMMANDS = JSON.parse(fixture('nhmmer-reports/commands.json'));
const SIDE_FILES = {
  search: { tblout: '--tblout', dfamtblout: '--dfamtblout', aliscoresout: '--aliscoresout', sto: '-A' },
  scan: { tblout: '--tblout', dfamtblout: '--dfamtblout' },
};

function folderWith(t, files = {}) {
  const cwd = scratchFolder(t);
  for (const name of ['rrna.hmm', 'contigs.fa']) copyFileSync(fixturePath(name), join(cwd, name));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return cwd;
}

async function output(t, words, options) {
  const { status, stdout, stderr } = await hmmstream(words, options);
  t.deepEqual({ status, stderr }, { status: 0, stderr: '' });
  return stdout;
}

async function assertRefused(t, words, cwd, pattern) {
  const { status, stderr } = await hmmstream(words, { cwd });
  t.is(status, 1);
  t.regex(stderr, /^\nError: .*\n+$/);
  t.regex(stderr, pattern);
}

async function compareWithRecord(t, name, env) {
  const cwd = folderWith(t);
  const [program, ...words] = COMMANDS[name].split(' ');
  const sides = Object.entries(SIDE_FILES[name] ?? {});
  const report = await output(t, [program, ...sides.flatMap(([file, flag]) => [flag, file]), ...words], { cwd, env });
  t.is(withoutWriter(report), String(fixture(`nhmmer-reports/${name}.txt`)));
  for (const [file] of sides) {
    const text = withoutWriter(readFileSync(join(cwd, file), 'utf8')).replace(/^#=GF AU .*\n/gm, '');
    t.is(text, String(fixture(`nhmmer-reports/${name}.${file}`)));
  }
}

for (const name of Object.keys(COMMANDS)) test(`${COMMANDS[name]} is as HMMER's`, (t) => compareWithRecord(t, name));

test('every kernel path gives that report', async (t) => {
  for (const path of availablePaths()) await compareWithRecord(t, 'search', { HMMSTREAM_SIMD: path });
});

/** Bases 328 to 438 of the first contig, which HMMER aligns to the 5S model. */
const GENE = String(fixture('contigs.fa')).split('>')[1].replace(/^.*|\n/g, '').slice(327, 438);
/** By their first bases. They lie across the borders of blocks, and in the stretches that two blocks share. */
const PLANTED = [[49_950, '+'], [99_800, '-'], [149_990, '-'], [199_790, '+'], [1_249_940, '-'], [2_399_800, '+']];

function genome() {
  const draw = seededDraws(1);
  const bases = Buffer.alloc(2_400_000).map(() => 'ACGT'.charCodeAt(4 * draw()));
  for (const [first, strand] of PLANTED) bases.write(strand === '+' ? GENE : reverseComplement(GENE), first - 1);
  const lines = (text) => text.replace(/.{1,80}/g, '$&\n');
  return `>before\n${GENE}\n>chromosome made up\n${lines(String(bases))}>empty\n>after\n${reverseComplement(GENE)}\n`;
}

const SEARCH = ['nhmmer', '--block_length', '50000', '-E', '1e-8'];

test('a gene on a border between blocks is found once, at its place on the DNA', async (t) => {
  const cwd = folderWith(t, { 'genome.fa': genome() });
  const gff = await output(t, [...SEARCH, '--format', 'gff3', 'rrna.hmm', 'genome.fa'], { cwd });
  const places = gff.match(/^chromosome\t.*/gm).map((row) => row.split('\t')).map((row) => [+row[3], +row[4], row[6]]);
  t.is(places.length, PLANTED.length);
  // The random flanks may add a base or two to an alignment.
  places.sort(([a], [b]) => a - b).forEach(([from, to, strand], at) => {
    const [first, planted] = PLANTED[at];
    t.true(strand === planted && Math.abs(from - first) <= 3 && Math.abs(to - (first + GENE.length - 1)) <= 3);
  });
});

test('the report does not depend on threads, compression, pipes or shards', async (t) => {
  const text = genome();
  const cwd = folderWith(t, { 'genome.fa': text, 'genome.gz': gzipSync(text, { level: 1 }) });
  const body = (report) => withoutWriter(report.slice(report.indexOf('Query:')));
  const run = async (words, input) => body(await output(t, words, { cwd, input }));
  const expected = await run([...SEARCH, '--cpu', '0', 'rrna.hmm', 'genome.fa']);
  t.regex(expected, /^Target sequences: +4 {2}\(4800444 residues searched\)/m);
  t.regex(expected, / 2400000 {4}0\.\d\d$/m);
  t.is(await run([...SEARCH, '--cpu', '3', 'rrna.hmm', 'genome.fa']), expected);
  t.is(await run([...SEARCH, 'rrna.hmm', 'genome.gz']), expected);
  t.is(await run([...SEARCH, 'rrna.hmm', '-'], text), expected);
  const parts = ['1', '2', '3'];
  for (const file of ['genome.fa', 'genome.gz']) {
    for (const part of parts) await run([...SEARCH, '--shard', `${part}/3`, '-o', file + part, 'rrna.hmm', file]);
    t.is(await run(['merge', ...parts.map((part) => file + part)]), expected);
  }
});

test('the options of the FM-index are refused by its name', async (t) => {
  for (const words of [['--seed_max_depth', '12'], ['--seed_sc_thresh=14'], ['--tformat', 'fmindex']]) {
    const { status, stdout } = await hmmstream(['nhmmer', ...words, 'rrna.hmm', 'contigs.fa']);
    t.is(status, 1);
    t.regex(stdout, /the FM-index of makehmmerdb is not supported/);
  }
});

test('a query may be an alignment, or each of its rows', async (t) => {
  const cwd = folderWith(t, { 'pair.fa': `>a\n${GENE}\n>b\n${GENE.replace(/(.{50}).../, '$1---')}\n` });
  const queries = async (...words) =>
    (await output(t, ['nhmmer', ...words, 'pair.fa', 'contigs.fa'], { cwd })).match(/^Query: .*/gm);
  t.deepEqual(await queries('--qformat', 'afa', '--hmmout', 'built.hmm'), ['Query:       pair  [M=111]']);
  t.regex(readFileSync(join(cwd, 'built.hmm'), 'utf8'), /^NAME {2}pair\nLENG {2}111\nMAXL {2}\d+\nALPH {2}DNA$/m);
  t.deepEqual(await queries('--qsingle_seqs'), ['Query:       a  [M=111]', 'Query:       b  [M=108]']);
  await assertRefused(t, ['nhmmer', 'pair.fa', 'contigs.fa'], cwd, /pair.fa: .*--qformat afa/);
});

for (const [what, words, pattern] of [
  ['a protein model', ['nhmmer', 'helix-hmmer3.hmm', 'contigs.fa'], /the model is for proteins/],
  ['a library of protein models', ['nhmmscan', 'helix-hmmer3.hmm', 'contigs.fa'], /the model is for proteins/],
  ['protein queries', ['nhmmer', 'queries.fa', 'contigs.fa'], /queries.fa: these look like proteins/],
  ['protein targets', ['nhmmer', 'rrna.hmm', 'queries.fa'], /queries.fa, line 2.*protein/],
  ['another alphabet than the model\'s', ['nhmmer', '--dna', 'rrna.hmm', 'contigs.fa'], /the models are RNA/],
]) {
  test(`${what} cannot be searched`, (t) => assertRefused(t, words, fixturePath(''), pattern));
}
