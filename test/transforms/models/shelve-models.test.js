import test from 'ava';
import { annotateEValues, correctNull2, formatNdjson, loadModels, readSequences, score, shelveModels } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { fixture, fixturePath } from '../../helpers/files.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const PROTEINS = fixture('proteins.fa');
const load = async (name, engine) => Array(3).fill(await loadModels(fixturePath(name), { engine })).flat();
const LIBRARIES = { hmmer2: await load('globin-parts.hmm'), hmmer3: await load('globin-parts-hmmer3.hmm', 'hmmer3') };
/** Room for two models. */
const memoryBudget = 330_000;
const shelved = await shelveModels(LIBRARIES.hmmer2, { memoryBudget });

testStageContract('score of shelved models', {
  create: () => score(shelved, { threads: 0 }),
  inputs: () => collect(feed(PROTEINS), readSequences()),
  view: (records) => records.slice(1),
});

test('a library that fits stays as it is', async (t) => {
  t.true((await shelveModels(LIBRARIES.hmmer2)).every((model, index) => model === LIBRARIES.hmmer2[index]));
});

test('a stand-in has all that its model has, in the same order', (t) => {
  t.is(Object.getOwnPropertyDescriptor(shelved[4], 'match').value, undefined);
  t.deepEqual(Object.entries(shelved[4]), Object.entries(LIBRARIES.hmmer2[4]));
});

const SEARCHES = [
  { engine: 'hmmer2', groupBy: 'model', histogram: true },
  { engine: 'hmmer2', groupBy: 'sequence', thresholds: { evalue: 2 } },
  { engine: 'hmmer3', groupBy: 'model' },
  { engine: 'hmmer3', groupBy: 'sequence', thresholds: { evalue: 2 }, filters: { msv: 0.5, viterbi: 1, forward: 1 } },
];

for (const options of SEARCHES) {
  test(`models on disk give the records of those in memory: ${options.engine}, by ${options.groupBy}`, async (t) => {
    const stages = (models) =>
      [readSequences(), score(models, { ...options, threads: 0 }), correctNull2(), annotateEValues()];
    const whole = LIBRARIES[options.engine];
    const stored = await shelveModels(whole, { memoryBudget });
    const records = async (...given) => (await collect(feed(PROTEINS), ...stages(...given))).slice(1, -1);
    const expected = await records(whole);
    t.true(expected.some(({ type, model }) => type === 'hit' && model.index === 8));
    t.deepEqual(await records(stored), expected);
    t.deepEqual(await records([...stored]), expected);
    const text = (models) => collectText(feed(PROTEINS), ...stages(models), formatNdjson());
    t.is(await text(stored), await text(whole));
  });
}

test('a mistake in the options is found before any sequence is read', (t) => {
  t.throws(() => score(shelved, { thresholds: { cutoffs: 'nc' } }), { message: /globin_front.*NC/ });
});
