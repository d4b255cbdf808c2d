// HMMER 3's own parameters, from its text and binary files and from HMMER 2's.
import test from 'ava';
import { ensureCalibrated, formatModels, readModels, setMode } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { asHmmer2 } from '#lib/model/model';
import { fixture } from '../../helpers/files.js';

const HELIX = fixture('helix-hmmer3.hmm').toString();
/** Both were made by HMMER 3 from globin-parts.hmm. */
const TEXT = fixture('globin-parts-hmmer3.hmm').toString();
const BINARY = fixture('globin-parts.h3m');

const read = (input, options, chunks) => collect(feed(input, chunks), readModels(options));
const asText = (models, ...stages) => collectText(models, ...stages, formatModels({ format: 'hmmer3' }));
const withoutVersions = (text) => text.replace(/^HMMER3.*/gm, '');
const probability = (cost) => Math.fround(Math.exp(Math.fround(-cost)));
const [helix] = await read(HELIX);

test('reads the numbers as they stand in the file', (t) => {
  const { composition, insert, transitions, statistics, cutoffs, ...rest } = helix.hmmer3;
  const samples = [composition[1], insert[2], transitions[1], transitions[6]];
  t.deepEqual(samples, [5.45074, 2.77519, 5.50481, Infinity].map(probability));
  t.deepEqual(statistics.viterbi, { mu: Math.fround(-5.3948), lambda: Math.fround(0.82595) });
  t.deepEqual(cutoffs, { ga: { sequence: Math.fround(5.26), domain: Math.fround(4.1) } });
  t.like(rest, { alphabet: 'amino', consensus: 'yFpkfa', effectiveCount: 6, checksum: 35822818 });
});

test('reads numbers of any width alike', async (t) => {
  t.deepEqual(await read(HELIX.replace(/ +(\d\.\d{5})\b/g, '\t$10')), [helix]);
});

test('writes back what it read, as text and as binary, wherever the input is cut', async (t) => {
  for (const input of [TEXT, BINARY]) {
    t.is(withoutVersions(await asText(await read(input, {}, 97))), withoutVersions(TEXT));
  }
  t.deepEqual(Buffer.concat(await collect(await read(BINARY), formatModels({ format: 'hmmer3-binary' }))), BINARY);
});

test('the Plan 7 view is the same for every engine and encoding', async (t) => {
  const expected = await read(TEXT, { engine: 'hmmer2' });
  t.false('hmmer3' in expected[0]);
  for (const input of [TEXT, BINARY]) {
    for (const engine of [undefined, 'hmmer2', 'hmmer3']) {
      t.deepEqual((await read(input, { engine })).map(asHmmer2), expected);
    }
  }
});

test('format 3/a has one slope, and no consensus', async (t) => {
  const [{ hmmer3, structure }] = await read(HELIX.replace('3/f', '3/a').replace(/^(CONS|MM) .*\n/gm, '')
    .replace(/(STATS.*\n)+/, 'STATS LOCAL  VLAMBDA 0.75\nSTATS LOCAL  VMU -8.5\nSTATS LOCAL  FTAU -3.5\n')
    .replace(/ \w (\w) - (\w)$/gm, ' $1 $2'));
  t.deepEqual([hmmer3.consensus, structure], ['yFpkfa', 'CHHHHC']);
  t.deepEqual(Object.values(hmmer3.statistics), [-8.5, -8.5, -3.5].map((mu) => ({ mu, lambda: 0.75 })));
});

test('converts and calibrates a HMMER 2 model as HMMER 3 does', async (t) => {
  const models = await read(fixture('globin-parts.hmm'));
  const text = await asText(models, ensureCalibrated({ engine: 'hmmer3', threads: 0 }));
  const [ours, theirs] = [text, TEXT].map((file) => withoutVersions(file).split(/\s+/));
  t.is(ours.length, theirs.length);
  // Reading the HMMER 2 file rescales the begin state's moves, by up to half a thousandth of a bit.
  t.deepEqual(ours.filter((field, at) => field !== theirs[at] && !(Math.abs(field - theirs[at]) < 0.0005)), []);
});

test('a change of mode leaves no HMMER 3 parameters behind', async (t) => {
  const [local] = await collect([helix], setMode('fs'));
  t.false('hmmer3' in local);
});

test('odd optional annotation is ignored with a warning', async (t) => {
  const warnings = [];
  const odd = `# ${'A long comment. '.repeat(50)}\n\n${HELIX.replace('5.26 4.10', 'NA NA;').replace('-5.2029', '?')}`;
  const [{ cutoffs, hmmer3 }] = await read(odd, { file: 'in', onWarning: (message) => warnings.push(message) }, 5);
  t.deepEqual([cutoffs, hmmer3.cutoffs, hmmer3.statistics], [{}, {}, undefined]);
  t.deepEqual(warnings, [
    'in, line 1: comments outside the models were skipped',
    'in, line 18 (helix): the GA line was ignored, since it needs two numbers',
    'in, line 19 (helix): the STATS LOCAL MSV line was ignored, since it needs a location and a positive slope',
  ]);
});

const DAMAGED = {
  'a probability above 1': [HELIX.replace(' 2.68618', '-2.68618'), /line 23 \(helix\): a score is too high/],
  'a short composition': [HELIX.replace(/(COMPO.*) +\S+\n/, '$1\n'), /line 22 \(helix\): the line has too few numbers/],
  'a cut binary file': [BINARY.subarray(0, -1), /globin_back: the binary model is cut short/],
  'a table of a pressed library': [Buffer.from('f3e6e6b333000000', 'hex'), /give the library's name/],
};

for (const [name, [input, message]] of Object.entries(DAMAGED)) {
  test(`refuses ${name}`, (t) => t.throwsAsync(read(input), { message }));
}
