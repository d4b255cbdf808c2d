import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { assertFatal, hmmstream, start } from '../../helpers/cli.js';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { comparable } from '../../helpers/searches.js';

const cwd = fixturePath('');
const search = (words, options) => hmmstream(['search', ...words], { cwd, ...options });
const MODEL = 'globin-hmmer.hmm';
/** Enough work for the threads to start. */
const manyProteins = Buffer.concat(Array.from({ length: 60 }, () => fixture('proteins.fa')));
const fromQuery = (report) => report.slice(report.indexOf('Query'));

for (const [name, command] of Object.entries(JSON.parse(fixture('hmmer2-reports/commands.json')))) {
  test(`${command} prints HMMER 2's report`, async (t) => {
    const { stdout, status } = await hmmstream(command.split(' '), { cwd });
    const options = { histogram: command.includes('--histogram') };
    t.is(status, 0);
    // Of an entry's several AC lines, HMMER 2 takes the last; the first holds the primary accession.
    const expected = String(fixture(`hmmer2-reports/${name}.txt`)).replace('Q9UCP9', 'P68873');
    t.is(comparable(stdout, options), comparable(expected, options));
  });
}

test('gzip on standard input gives the report of the file', async (t) => {
  const { stdout } = await search(['-A', '3', MODEL], { input: gzipSync(fixture('proteins.fa')) });
  t.is(fromQuery(comparable(stdout)), fromQuery(comparable(String(fixture('hmmer2-reports/search.txt')))));
});

test('output is the same for any number of threads', async (t) => {
  const [none, one, three] = await Promise.all(['0', '1', '3'].map((cpu) =>
    search(['--cpu', cpu, '-A', '5', 'globin-parts.hmm'], { input: manyProteins })));
  t.regex(none.stdout, /Total sequences searched: 2520/);
  t.is(one.stdout, none.stdout);
  t.is(three.stdout, none.stdout);
});

test('a file of several models gives one report after another', async (t) => {
  const folder = scratchFolder(t);
  const models = String(fixture('globin-parts.hmm')).split(/(?<=^\/\/\n)/m);
  const singly = [];
  for (const model of models) {
    writeFileSync(join(folder, 'globin-parts.hmm'), model);
    singly.push((await search(['globin-parts.hmm'], { cwd: folder, input: fixture('proteins.fa') })).stdout);
  }
  t.is(models.length, 3);
  t.is((await search(['globin-parts.hmm'], { input: fixture('proteins.fa') })).stdout, singly.join(''));
});

test('HMMERDB and BLASTDB say where files are', async (t) => {
  const env = { HMMERDB: cwd, BLASTDB: cwd, HMMER_NCPU: '1' };
  const { stdout } = await search(['-A', '3', MODEL, 'proteins.fa'], { cwd: scratchFolder(t), env });
  t.is(comparable(stdout), comparable(String(fixture('hmmer2-reports/search.txt'))));
});

test('with --unsorted and -Z a hit leaves while the pipe is open', async (t) => {
  const { child } = start(['search', '--unsorted', '--format', 'ndjson', '-Z', '100', MODEL], { cwd });
  t.teardown(() => child.kill());
  child.stdin.write(`${/>HBB_HUMAN[^>]*/.exec(fixture('proteins.fa'))[0]}>next\n`);
  const [chunk] = await once(child.stdout, 'data');
  t.is(JSON.parse(chunk).sequence, 'HBB_HUMAN');
});

test('empty input is a report with no hits', async (t) => {
  const { stdout, status } = await search(['--histogram', MODEL], { input: '' });
  t.is(status, 0);
  t.regex(stdout, /no hits above thresholds[^]*Total sequences searched: 0\n/);
});

test('DNA given to a protein model is a warning, which --quiet silences', async (t) => {
  const input = `>dna\n${'ACGTTGCA'.repeat(20)}\n`;
  t.regex((await search([MODEL], { input })).stderr, /^WARNING: .*look like DNA.*--translate.*\n$/);
  t.like(await search(['--quiet', MODEL], { input }), { status: 0, stderr: '' });
});

test('a HMMER 3 model is calibrated once, with a note and a warning about cutoffs', async (t) => {
  const env = { HMMSTREAM_CACHE: scratchFolder(t) };
  const model = join(scratchFolder(t), 'model.hmm');
  writeFileSync(model, String(fixture('helix-hmmer3.hmm')).replace(/^NSEQ/m, 'GA    5.00 5.00;\nNSEQ'));
  const { stdout, stderr } = await search(['--cut_ga', model, 'proteins.fa'], { env });
  t.regex(stdout, /HMM has been calibrated/);
  t.regex(stderr, /^NOTE: .*add --engine hmmer3.*\nWARNING: .*--cut_ga were set for HMMER 3's scores.*\n$/);
  t.is(readdirSync(join(env.HMMSTREAM_CACHE, 'calibrations')).length, 1);
});

test('an uncalibrated HMMER 2 model keeps its upper bounds, unless --calibrate', async (t) => {
  const env = { HMMSTREAM_CACHE: scratchFolder(t) };
  t.regex((await search(['helix.hmm', 'proteins.fa'], { env })).stdout, /E-values are upper bounds/);
  t.regex((await search(['--calibrate', 'helix.hmm', 'proteins.fa'], { env })).stdout, /has been calibrated/);
});

test('--mode fs finds a fragment as a fragment', async (t) => {
  const input = '>half\nVHLTPEEKSAVTALWGKVNVDEVGGEALGRLLVVYPWTQRFFESFGDL\n';
  const options = { input, env: { HMMSTREAM_CACHE: scratchFolder(t) } };
  const lastNode = async (...words) =>
    JSON.parse((await search([...words, '--format', 'ndjson', MODEL], options)).stdout).domains[0].hmm_to;
  t.true(await lastNode() > 140);
  t.true(await lastNode('--mode', 'fs') < 60);
});

test('the header says when the prefilter is on', async (t) => {
  t.regex((await search(['--prefilter', MODEL, 'proteins.fa'])).stdout, /^Prefilter: +on, pass rate 0\.02/m);
});

const MISTAKES = [
  [[MODEL, 'absent.fa'], /absent\.fa: cannot read: no such file/],
  [['absent.hmm', 'proteins.fa'], /absent\.hmm: cannot read: no such file/],
  [[MODEL, 'hmmer2-reports/commands.json'], /commands\.json.*format/],
  [['-E', '-1', MODEL, 'proteins.fa'], /-E needs a number of 0 or more, not "-1"/],
  [['--foward', MODEL, 'proteins.fa'], /did you mean --forward\?/],
  [['--cut_tc', 'globin-parts.hmm', 'proteins.fa'], /globin_front.*no TC line/],
  [['--unsorted', MODEL, 'proteins.fa'], /--unsorted needs --format tsv or ndjson/],
  [['--both-strands', MODEL, 'proteins.fa'], /needs a nucleic model/],
  [['--translate', '--genetic-code', '7', MODEL, 'proteins.fa'], /no genetic code 7/],
  [['--histogram', '--prefilter', MODEL, 'proteins.fa'], /cannot go with --prefilter/],
  [['-o', 'absent/out.txt', MODEL, 'proteins.fa'], /absent.out\.txt: cannot write/],
  [['--pvm', MODEL, 'proteins.fa'], /--slurm/],
];
for (const [words, pattern] of MISTAKES) {
  test(`search ${words.join(' ')} fails in one line`, async (t) => {
    const result = await search(words);
    assertFatal(t, result, pattern);
    t.is(result.stdout, '');
  });
}

test('truncated input leaves the -o file as it was', async (t) => {
  const folder = scratchFolder(t);
  const output = join(folder, 'out.txt');
  writeFileSync(output, 'earlier');
  assertFatal(t, await search(['-o', output, MODEL], { input: gzipSync(manyProteins).subarray(0, -20) }), /gzip/);
  t.deepEqual(readdirSync(folder), ['out.txt']);
  t.is(readFileSync(output, 'utf8'), 'earlier');
});

test('a reader that stops early ends the search quietly', async (t) => {
  const words = ['search', '-E', '1e9', '--unsorted', '-Z', '9', '--format', 'ndjson', MODEL];
  const { child, finished } = start(words, { cwd });
  finished.catch(() => {});
  let stderr = '';
  child.stderr.on('data', (chunk) => stderr += chunk);
  child.stdin.write(manyProteins);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  child.stdin.write(manyProteins);
  t.deepEqual([...await once(child, 'exit'), stderr], [0, null, '']);
});

const posix = process.platform === 'win32' ? test.skip : test;
for (const signal of ['SIGINT', 'SIGTERM']) {
  posix(`${signal} leaves no file behind`, async (t) => {
    const folder = scratchFolder(t);
    const words = ['search', '-E', '1e9', '-o', join(folder, 'out.txt'), MODEL];
    const { child, finished } = start(words, { cwd, env: { TMPDIR: folder } });
    child.stdin.write(manyProteins);
    while (readdirSync(folder).length === 0) await delay(10);
    child.kill(signal);
    t.is((await finished).signal, signal);
    t.deepEqual(readdirSync(folder), []);
  });
}

(existsSync('/dev/full') ? test : test.skip)('a full disk is an error', async (t) => {
  assertFatal(t, await search(['-o', '/dev/full', MODEL, 'proteins.fa']), /the disk is full/);
  const full = openSync('/dev/full', 'w');
  t.teardown(() => closeSync(full));
  assertFatal(t, await search([MODEL, 'proteins.fa'], { stdio: ['pipe', full, 'pipe'] }), /standard output.*full/);
});
