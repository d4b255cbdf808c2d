import { gzipSync } from 'node:zlib';
import test from 'ava';
import { formatModels, HmmstreamError, loadModels, readModels } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { asHmmer2 } from '../../../dist/lib/model/model.js';
import { fixture, fixturePath } from '../../helpers/files.js';
import { randomModel } from '../../helpers/random-models.js';
import { DISGUISES, FOREIGN_FILES } from '../../helpers/specimens.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const ascii = fixture('helix.hmm').toString();
const hmmer3 = fixture('helix-hmmer3.hmm').toString();
const binary = fixture('helix.bin');

const read = (input, chunks, options) => collect(feed(input, chunks), readModels({ file: 'in', ...options }));
const [helix] = await read(ascii);

testStageContract('readModels', { create: readModels, inputs: () => feed(ascii.repeat(40), 500).toArray() });

test('reads the header of an ASCII model', async (t) => {
  t.like(helix, {
    name: 'helix', accession: 'HX00001.2', description: 'Six columns of globins', alphabet: 'amino', length: 6,
    reference: 'abcdef', structure: 'CHHHHC', map: Int32Array.of(1, 2, 3, 4, 5, 6), sequenceCount: 6,
    cutoffs: { ga: { sequence: Math.fround(5.3), domain: Math.fround(4.1) } },
  });
  const [{ calibration }] = await loadModels(fixturePath('globin-hmmer.hmm'));
  t.deepEqual(calibration, { mu: Math.fround(-37.925953), lambda: Math.fround(0.24181) });
});

// helix.bin holds the probabilities that HMMER 2 read from `hmmconvert -2 helix-hmmer3.hmm`.
test('reads a HMMER 3 model to the very probabilities that HMMER 2 gets from its conversion', async (t) => {
  const [[converted], [expected]] = await Promise.all([read(hmmer3), read(binary)]);
  t.deepEqual(asHmmer2(converted), { ...expected, origin: 'hmmer3' });
});

test('reads the older HMMER 3 layouts of annotation', async (t) => {
  const annotation = / (\d) (\w) (\w) - (\w)$/gm;
  const expected = await read(hmmer3);
  t.deepEqual(await read(hmmer3.replace('3/f', '3/e').replace(annotation, ' $1 $2 $3 $4')), expected);
  t.deepEqual(await read(hmmer3.replace('3/f', '3/b').replace(annotation, ' $1 $3 $4')), expected);
});

for (const [encoding, file] of Object.entries({ ascii, hmmer3, binary })) {
  test(`reads ${encoding} models the same wherever they are cut`, async (t) => {
    const [model] = await read(file);
    const twice = Buffer.concat([file, file].map((part) => Buffer.from(part)));
    for (const chunks of [1, 2, 3, 50, 1000]) t.deepEqual(await read(twice, chunks), [model, model]);
    t.deepEqual(await read(gzipSync(twice)), [model, model]);
  });

  test(`refuses a ${encoding} model that is cut short anywhere`, async (t) => {
    for (let length = 0; length < file.length - 1; length += 13) {
      await t.throwsAsync(read(file.slice(0, length)), { instanceOf: HmmstreamError, message: /^in/ }, `${length}`);
    }
  });
}

const VARIANTS = {
  ...DISGUISES,
  'unknown tags': (text) => text.replace('LENG', 'BM    hmmbuild -F\nAM    globalfirst\nLENG'),
  'junk after numbers': (text) => text.replace('GA    5.3 4.1', 'GA    5.3; 4.1;').replace('-839 ', '-839; '),
  'tabs and surplus fields': (text) => text.replace(/ +(?=-\d+ )/g, '\t').replace(/^( +[a-e]\t.*)$/gm, '$1 x'),
  'blank lines inside': (text) => text.replaceAll('\n', '\n\n'),
};

for (const [variant, store] of Object.entries(VARIANTS)) {
  test(`reads the same model with ${variant}`, async (t) => t.deepEqual(await read(store(ascii), 11), [helix]));
}

test('reads files that were joined with their byte-order marks, or without a final newline', async (t) => {
  t.deepEqual(await read(`${ascii}\uFEFF${ascii.trimEnd()}${ascii}`), [helix, helix, helix]);
});

test('warns once of nodes past the stated length', async (t) => {
  const warnings = [];
  await read(ascii.replace('LENG  6', 'LENG  5'), 100, { onWarning: (message) => warnings.push(message) });
  t.deepEqual(warnings, ['in, line 35 (helix): the text between the last node and // was skipped']);
});

function patched(offset, value) {
  const bytes = Buffer.from(binary);
  bytes.writeInt32LE(value, offset);
  return bytes;
}
const lengthAt = binary.indexOf('globins\0') + 8;

const INVALID = {
  ...FOREIGN_FILES,
  'an empty file': ['', /^in: the file holds no model/],
  sequences: ['>a\nACD\n', /^in: this is a sequence file \(fasta\).*swapped/],
  'an alignment': ['# STOCKHOLM 1.0\na AC\n//\n', /this is an alignment \(stockholm\).*build/],
  'other text': ['hello\n', /not a HMMER 2 or HMMER 3 model/],
  ...Object.fromEntries(['NAME', 'LENG', 'ALPH', 'XT', 'NULT', 'NULE'].map((tag) =>
    [`a model without ${tag}`, [ascii.replace(new RegExp(`^${tag} .*\n`, 'm'), ''), new RegExp(`no ${tag} line`)]])),
  'another alphabet': [ascii.replace('Amino', 'Coins'), /^in, line 6 \(helix\): ALPH needs/],
  'no nodes': [ascii.replace('LENG  6', 'LENG  0'), /line 5 \(helix\): the number of nodes/],
  'an absurd length': [ascii.replace('LENG  6', 'LENG  2000000000'), /line 5 \(helix\): .*the limit is 100000/],
  'too few nodes': [ascii.replace('LENG  6', 'LENG  7'), /line 38 \(helix\): the model is cut short at node 7/],
  'a missing line': [ascii.replace(/^ {5}2 .*\n/m, ''), /line 23 \(helix\): a field is not a number/],
  'a wrong node number': [ascii.replace(/^ {5}2 /m, '     3 '), /line 23 \(helix\): node 2 should start here/],
  'a short line': [ascii.replace(/-839.*/, ''), /line 20 \(helix\): the line has too few numbers/],
  'an absurd score': [ascii.replace('-839', '9999999'), /line 20 \(helix\): a score is too high/],
  'a null model with a zero': [ascii.replace(' 656 ', ' * '), /null model gives a residue no probability/],
  'a negative lambda': [ascii.replace('XT ', 'EVD   1 -1\nXT '), /positive lambda/],
  'a cut model and then a whole one': [ascii.slice(0, ascii.indexOf('\n     3 ') + 1) + ascii, /cut short at node 3/],
  'a missing //': [ascii.replace('//', ''), /\/\/ is missing/],
  'text between models': [`${ascii}hello\n${ascii}`, /^in, line 39: a model must start/],
  'an unknown HMMER 3 version': [hmmer3.replace('3/f', '3/z'), /HMMER3\/z is not a known version/],
  'a binary name of absurd length': [patched(8, -1), /a text claims 4294967295 bytes/],
  'a binary model of absurd length': [patched(lengthAt, 2 ** 30), /^in \(helix\): the model claims 1073741824 nodes/],
  'a binary alphabet that is unknown': [patched(lengthAt + 4, 9), /neither amino nor nucleic/],
  'a binary probability that is no number': [patched(binary.length - 4, -1), /not between 0 and 1/],
  'binary and then ASCII': [Buffer.concat([binary, Buffer.from(ascii)]), /not a binary model/],
};

for (const [kind, [input, message]] of Object.entries(INVALID)) {
  test(`refuses ${kind}`, async (t) => {
    const expected = { instanceOf: HmmstreamError, message };
    for (const chunks of [7, Infinity]) await t.throwsAsync(read(input, chunks), expected);
  });
}

test('loadModels names a missing file, and refuses two alphabets', async (t) => {
  await t.throwsAsync(loadModels('absent.hmm'), { message: 'absent.hmm: cannot read: no such file or directory' });
  const mixed = await collectText([helix, randomModel({ seed: 1, length: 2, alphabet: 'nucleic' })], formatModels());
  await t.throwsAsync(loadModels(feed(mixed)), { message: /^random1: this model is nucleic and the first is amino/ });
});
