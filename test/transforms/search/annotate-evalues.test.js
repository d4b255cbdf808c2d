import test from 'ava';
import { annotateEValues } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { fixture } from '../../helpers/files.js';
import { comparisonRecords, domainRows, globin, globinParts, hitRecords, ofType } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

testStageContract('annotateEValues', {
  create: () => annotateEValues({ memoryBudget: 2000 }),
  inputs: comparisonRecords,
});

test('hits and E-values are those of hmm2search, in input order', async (t) => {
  const hits = ofType(await hitRecords(), 'hit');
  const expected = domainRows(String(fixture('hmmer2-reports/search.txt')));
  t.deepEqual(
    Object.fromEntries(hits.map(({ sequence, evalue }) => [sequence.name, Number(evalue.toPrecision(2))])),
    Object.fromEntries(expected.map(({ name, evalue }) => [name, Number(evalue)])),
  );
  t.true(hits.every((hit, at) => at === 0 || hits[at - 1].sequence.index < hit.sequence.index));
});

test('candidates that wait on disk come back the same', async (t) => {
  const records = await comparisonRecords(globinParts);
  t.deepEqual(await collect(records, annotateEValues({ memoryBudget: 0 })), await collect(records, annotateEValues()));
});

test('hits wait for the end only if Z is unknown', async (t) => {
  async function hitsBeforeEnd(options) {
    const stage = annotateEValues();
    const seen = [];
    stage.on('data', (record) => seen.push(record));
    for (const record of (await comparisonRecords(globin, options)).slice(0, -1)) stage.write(record);
    await new Promise(setImmediate);
    stage.destroy();
    return ofType(seen, 'hit').length;
  }
  t.is(await hitsBeforeEnd({ thresholds: { score: 100 } }), 0);
  t.is(await hitsBeforeEnd({ thresholds: { score: 100, databaseSize: 42 } }), 8);
  t.is(await hitsBeforeEnd({ thresholds: { score: 100 }, groupBy: 'sequence' }), 8);
});
