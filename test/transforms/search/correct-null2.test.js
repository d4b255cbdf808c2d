import test from 'ava';
import { correctNull2, score } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { fixture } from '../../helpers/files.js';
import { domainRows, globin, hitRecords, ofType, proteins } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const scored = () => collect(proteins, score(globin));

testStageContract('correctNull2', { create: correctNull2, inputs: scored });

test('corrected scores are those of hmm2search, and the correction is recorded', async (t) => {
  const before = ofType(await scored(), 'comparison');
  const after = ofType(await collect(await scored(), correctNull2()), 'comparison');
  for (const { name, bits } of domainRows(String(fixture('hmmer2-reports/search.txt')))) {
    const at = after.findIndex(({ sequence }) => sequence.name === name);
    const [domain] = after[at].domains;
    t.is(domain.score.toFixed(1), bits);
    t.is(Math.fround(before[at].domains[0].score - domain.null2), domain.score);
  }
  t.true(after.some(({ domains }) => domains[0].null2 > 0.1));
});

test('records from the wrong stage, or without their end, are an error', async (t) => {
  await t.throwsAsync(collect(await hitRecords(), correctNull2()), { message: /between score\(\) and annotateEValues/ });
  await t.throwsAsync(collect((await scored()).slice(0, -1), correctNull2()), { message: /no end record/ });
});
