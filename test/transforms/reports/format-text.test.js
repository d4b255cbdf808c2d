import test from 'ava';
import { formatText } from 'hmmstream';
import { collectText } from 'hmmstream/testing';
import { fixture } from '../../helpers/files.js';
import { comparable, globin, globinParts, hitRecords, proteins, rankedRecords } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const { residues } = proteins.find(({ name }) => name === 'HBB_HUMAN');

testStageContract('formatText', { create: () => formatText({ memoryBudget: 2000 }), inputs: rankedRecords });

test('the report is that of hmm2search, also when its rows wait on disk', async (t) => {
  const options = { modelFile: 'globin-hmmer.hmm', sequenceFile: 'proteins.fa', alignments: 3 };
  for (const memoryBudget of [0, undefined]) {
    const report = await collectText(await rankedRecords(), formatText({ ...options, memoryBudget }));
    t.is(comparable(report), comparable(String(fixture('hmmer2-reports/search.txt'))));
  }
});

test('control characters do not reach the report, and long names are cut between characters', async (t) => {
  const sequence = { name: `${'a'.repeat(62)}é`, description: 'x\x1b[2J\ny\u009b', residues };
  const report = await collectText(await rankedRecords(globin, {}, [sequence]), formatText());
  t.regex(report, /^a{62} x \[2J y +217\.4/m);
  t.false(report.includes('\x1b') || report.includes('\u009b'));
});

test('hits that are not ranked are an error', async (t) => {
  await t.throwsAsync(collectText(await hitRecords(globinParts), formatText()), { message: /after rank\(\)/ });
});
