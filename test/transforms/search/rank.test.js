import test from 'ava';
import { rank } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { fixture } from '../../helpers/files.js';
import {
  domainRows, globin, globinParts, hitRecords, ofType, proteins, rankedRecords,
} from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

testStageContract('rank', { create: () => rank({ memoryBudget: 2000 }), inputs: hitRecords });

test('hits come in the order of hmm2search', async (t) => {
  const expected = domainRows(String(fixture('hmmer2-reports/search.txt'))).map(({ name }) => name);
  t.deepEqual(ofType(await rankedRecords(), 'hit').map(({ sequence }) => sequence.name), expected);
});

test('ties keep input order, in memory and through the disk', async (t) => {
  const twins = Array.from({ length: 300 }, (_, index) => ({ ...proteins[1], name: `twin${index}` }));
  const records = await hitRecords(globin, { thresholds: { evalue: 1e9 } }, twins);
  for (const memoryBudget of [0, 5000, undefined]) {
    const names = ofType(await collect(records, rank({ memoryBudget })), 'hit').map(({ sequence }) => sequence.name);
    t.deepEqual(names, twins.map(({ name }) => name));
  }
});

test('each model\'s hits are followed by its summary', async (t) => {
  const records = (await rankedRecords(globinParts)).filter(({ model }) => model);
  const outline = records.map(({ type, model }) => `${type[0]}${model.index}`).join('');
  t.regex(outline, /^(h0)+s0(h1)+s1(h2)+s2$/);
});
