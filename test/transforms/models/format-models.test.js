import test from 'ava';
import fc from 'fast-check';
import { formatModels, loadModels, readModels } from 'hmmstream';
import { collect, collectText } from 'hmmstream/testing';
import { fixture, fixturePath } from '../../helpers/files.js';
import { modelRecipes, randomModel, seeded } from '../../helpers/random-models.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const [helix] = await loadModels(fixturePath('helix.bin'));
const roundTrip = async (model, options) => (await collect([model], formatModels(options), readModels()))[0];
const from = (start, text) => text.slice(text.indexOf(start));

testStageContract('formatModels', { create: formatModels, inputs: () => Array(30).fill(helix) });

test('writes ASCII as `hmm2convert -a` does', async (t) => {
  t.is(from('NAME', await collectText([helix], formatModels())), from('NAME', fixture('helix.hmm').toString()));
});

test('writes profiles as `hmm2convert -P` and `-p` do', async (t) => {
  const table = fixture('helix.eprf').toString();
  const compugen = await collectText([helix], formatModels({ format: 'compugen' }));
  t.true(compugen.startsWith('!!AA_PROFILE 1.0\n(Peptide) HMMCONVERT v2.3.2 Length: 6 helix|HX00001.2|Six columns'));
  t.is(from('Cons', compugen), table);
  const withoutDeletions = table.replace('  QGap  Qlen', '').replace(/^( [A-Z] .*).{12}$/gm, '$1');
  t.is(from('Cons', await collectText([helix], formatModels({ format: 'gcg' }))), withoutDeletions);
});

test('a profile clamps impossible scores, keeps ".." for its heading, and warns past 1000 nodes', async (t) => {
  const warnings = [];
  const model = { ...randomModel({ seed: 1, length: 1001, holes: 0.3 }), description: 'and so on...' };
  const text = await collectText([model], formatModels({ format: 'gcg', onWarning: (m) => warnings.push(m) }));
  t.is(text.match(/^ [A-Z] ( +-?\d{1,4}){26}$/gm).length, 1001);
  t.true(text.includes(' -9999 '));
  t.is(text.indexOf('..'), text.indexOf('Len ..') + 4);
  t.regex(warnings.join(), /^random1: .*more than 1000 nodes$/);
});

const text = fc.stringMatching(/^[!-~é]([ -~é→]{0,30}[!-~])?$/);
const tenths = fc.integer({ min: -9999, max: 9999 }).map((value) => Math.fround(value / 10));
const cutoff = fc.record({ sequence: tenths, domain: tenths }, { noNullPrototype: true });
const optional = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });

const models = modelRecipes(1, 30).chain((recipe) => {
  const perNode = { minLength: recipe.length, maxLength: recipe.length };
  const marks = fc.string({ unit: fc.constantFrom(...'x.-H/*<'), ...perNode });
  return optional({
    name: text, accession: text, description: text, date: text, commands: fc.array(text),
    checksum: fc.nat(9999), sequenceCount: fc.nat(), reference: marks, structure: marks,
    map: fc.int32Array({ min: 1, max: 9_999_999, ...perNode }),
    calibration: fc.record({ mu: tenths.map(Math.floor), lambda: fc.constant(0.25) }, { noNullPrototype: true }),
    cutoffs: optional({ ga: cutoff, tc: cutoff, nc: cutoff }),
  }).map((annotation) => ({ ...randomModel(recipe), ...annotation }));
});

test('a binary model reads back exactly, in either byte order', async (t) => {
  await fc.assert(fc.asyncProperty(models, fc.constantFrom('little-endian', 'big-endian'), async (model, byteOrder) => {
    t.deepEqual(await roundTrip(model, { format: 'binary', byteOrder }), model);
  }), seeded(60));
});

function splitProbabilities(model) {
  const { match, insert, transitions, entry, exit, background, special, beginDelete, nullLoop, ...rest } = model;
  const vectors = [match, insert, transitions, entry, exit, background, Object.values(special)];
  return [[beginDelete, nullLoop, ...vectors.flatMap((vector) => [...vector])], rest];
}

test('an ASCII model reads back the same, but for the rounding of its scores', async (t) => {
  await fc.assert(fc.asyncProperty(models, async (model) => {
    const [[before, annotation], [after, annotationAfter]] = [model, await roundTrip(model)].map(splitProbabilities);
    t.deepEqual(annotationAfter, annotation);
    // Half a thousandth of a bit each from the score and its baseline, and as much again from renormalising.
    t.true(before.every((value, index) => Math.abs(after[index] - value) <= value * (2 ** 0.002 - 1)));
  }), seeded(60));
});

test('control characters in a model\'s text cannot forge a line', async (t) => {
  const model = { ...helix, name: 'a\nLENG  1', description: 'b\0\r//', commands: ['c\nd'], reference: 'a \n\tef' };
  const expected = { name: 'a LENG  1', description: 'b  //', commands: ['c d'], length: 6 };
  t.like(await roundTrip(model), { ...expected, reference: 'a---ef' });
  t.like(await roundTrip(model, { format: 'binary' }), expected);
});

test('refuses unknown options', (t) => {
  t.throws(() => formatModels({ format: 'hmmer1' }), { message: /format must be one of ascii/ });
  t.throws(() => formatModels({ byteOrder: 'middle' }), { message: /byteOrder must be/ });
});
