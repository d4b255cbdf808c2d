import { setTimeout as delay } from 'node:timers/promises';
import test from 'ava';
import fc from 'fast-check';
import { createWorkerPool, readSequences, score } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { packBatch } from '#lib/sequences/batch';
import { fixture } from '../../helpers/files.js';
import {
  modelRecipes, randomModel, randomResidues, randomSequences, seeded, uniform,
} from '../../helpers/random-models.js';
import { globin, globinParts, ofType, proteins } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const pool = createWorkerPool({ threads: 2 });
test.after.always(() => pool.close());

/** How many comparisons pass each filter depends on how the sequences were batched; nothing else does. */
const results = (records) => records.map((record) => ({ ...record, passed: undefined }));
const batches = () => proteins.map((protein) => packBatch([protein]));

testStageContract('score', { create: () => score(globin, { pool }), inputs: batches, view: results });

test('scores are those of hmm2search --null2', async (t) => {
  const records = await collect(proteins, score(globin, { thresholds: { score: 200 } }));
  const [, ...expected] = /^HBB_HUMAN +(\S+).*\nHBB_HORSE +(\S+)/m.exec(fixture('hmmer2-reports/search-histogram.txt'));
  const found = ofType(records, 'comparison').map(({ sequence, score: bits }) => [sequence.name, bits.toFixed(1)]);
  t.deepEqual(found.slice(0, 2), [['HBB_HUMAN', expected[0]], ['HBB_HORSE', expected[1]]]);
  t.like(records.at(-1), { type: 'end', sequences: 42, residues: proteins.flatMap((p) => [...p.residues]).length });
});

test('records do not depend on batching or threads', async (t) => {
  const expected = results(await collect(proteins, score(globinParts, { threads: 0 })));
  t.deepEqual(results(await collect(batches(), score(globinParts, { pool }))), expected);
  t.deepEqual(results(await collect([packBatch(proteins)], score(globinParts, { pool }))), expected);
});

test('records do not depend on where the input is cut', async (t) => {
  const text = '>a one\nVLSPADKTNVKAAWGKVGAHAGEYGAEALERMF\n>empty\n>b\nVHLTPEEK\nSAVTALWGKV\n';
  const run = async (cuts) => results(await collect(feed(text, cuts), readSequences(), score(globinParts)));
  const expected = await run([]);
  t.is(ofType(expected, 'comparison').length, 6);
  for (let cut = 1; cut < text.length; cut++) t.deepEqual(await run([cut]), expected);
});

test('a library that is divided among threads gives the same records', async (t) => {
  const models = Array.from({ length: 40 }, (_, seed) => randomModel({ seed, length: 5 + seed }));
  const run = (options) =>
    collect(proteins, score(models, { groupBy: 'sequence', thresholds: { evalue: 1 }, ...options }));
  const expected = await run({ threads: 0 });
  t.is(ofType(expected, 'sequence-done').length, 42);
  t.true(ofType(expected, 'comparison').length > 5);
  t.deepEqual(results(await run({ pool })), results(expected));
});

test('a search reports the same with and without the bound', async (t) => {
  const searches = fc.record({
    groupBy: fc.constantFrom('model', 'sequence'),
    forward: fc.boolean(),
    thresholds: fc.oneof(
      fc.record({ evalue: fc.constantFrom(1e-6, 0.1, 10) }),
      fc.record({ score: fc.integer({ min: -80, max: 20 }), evalue: fc.constant(1e9) }),
    ),
  });
  let dropped = 0;
  await fc.assert(fc.asyncProperty(modelRecipes(1, 150), searches, async (recipe, options) => {
    const model = { ...randomModel(recipe), calibration: { mu: -recipe.length / 3, lambda: 0.25 } };
    const sequences = randomSequences(model, recipe.seed, 30);
    const bounded = await collect(sequences, score([model, model], { ...options, threads: 0 }));
    const exact = await collect(sequences, score([model, model], { ...options, threads: 0, bound: false }));
    dropped += exact.at(-1).passed.bound - bounded.at(-1).passed.bound;
    t.deepEqual(results(bounded), results(exact));
  }), seeded(60));
  t.true(dropped > 500, `the bound dropped ${dropped}`);
});

test('the prefilter passes about its rate of random sequences, and hits unchanged', async (t) => {
  const random = uniform(3);
  const letters = proteins.map(({ residues }) => residues).join('');
  const noise = Array.from({ length: 2000 }, (_, index) =>
    ({ name: `r${index}`, residues: randomResidues(random, 50 + index % 700, letters) }));
  const { passed } = (await collect(noise, score(globin, { prefilter: 0.05 }))).at(-1);
  // 100 are expected; the threshold comes from a sample of 200 and scores are whole thirds of a bit.
  t.true(passed.prefilter > 50 && passed.prefilter < 200, `${passed.prefilter} passed`);

  const run = async (prefilter) =>
    ofType(await collect(proteins, score(globin, { prefilter, thresholds: { score: 30 } })), 'comparison');
  t.is((await run(false)).length, 11);
  t.deepEqual(await run(true), await run(false));
});

test('sequences of low complexity do not flood the prefilter', async (t) => {
  // A model with a stretch rich in Q and E scores every sequence made of those highly.
  const model = randomModel({ seed: 2, length: 120 });
  for (let node = 40; node < 70; node++) model.match.fill(0.02, 20 * node, 20 * node + 20);
  for (let node = 40; node < 70; node++) for (const symbol of [3, 13]) model.match[20 * node + symbol] = 0.32;
  const random = uniform(4);
  const simple = Array.from({ length: 500 }, (_, index) =>
    ({ name: `s${index}`, residues: randomResidues(random, 200, ['Q', 'QE', 'QQEP', 'QEKS'][index % 4]) }));
  const { passed } = (await collect(simple, score([model], { prefilter: true }))).at(-1);
  t.true(passed.prefilter < 25, `${passed.prefilter} passed`);
});

test('an unread stage takes in only a bounded number of batches', async (t) => {
  const stage = score(globin, { pool, thresholds: { evalue: 1e9 } });
  t.teardown(() => stage.destroy());
  let taken = 0;
  const writeNext = () =>
    stage.write(packBatch(proteins.slice(0, 5)), (error) => !error && ++taken < 1000 && writeNext());
  writeNext();
  // The pool works in order, so once this search is done, the stage has had its first results.
  await score(globin, { pool }).end(packBatch(proteins)).toArray();
  for (let before = -1; taken !== before; await delay(200)) before = taken;
  t.true(taken < 20, `${taken} batches`);
});

test('chromosomes are taken in only as threads come free', (t) => {
  const stage = score(globin, { threads: 2 });
  t.teardown(() => stage.destroy());
  const batches = Array.from({ length: 8 }, () => packBatch([{ name: 'long', residues: 'A'.repeat(5e6) }]));
  for (const batch of batches) stage.write(batch);
  // A batch that has gone to a worker has lost its buffer.
  const started = batches.filter(({ residues }) => residues.length === 0).length;
  t.true(started >= 2 && started <= 4, `${started} batches`);
});

test('a plain record is scored without waiting for more', async (t) => {
  const stage = score(globin);
  stage.write(proteins.find(({ name }) => name === 'HBB_HUMAN'));
  const found = await stage.find(({ type }) => type === 'comparison');
  t.is(found.sequence.name, 'HBB_HUMAN');
});

test('wrong options and input are typed errors', async (t) => {
  const usage = (pattern) => ({ name: 'HmmstreamError', message: pattern });
  t.throws(() => score([]), usage(/no model/));
  t.throws(() => score(globin, { threads: -1 }), usage(/threads must be/));
  t.throws(() => score(globin, { thresholds: { E: 1 } }), usage(/no threshold called E/));
  t.throws(() => score([randomModel({ seed: 1, length: 5, alphabet: 'nucleic' })], { xnu: true }), usage(/nucleic/));
  await t.throwsAsync(collect(feed('>a\nACD\n'), score(globin)), usage(/readSequences/));
});
