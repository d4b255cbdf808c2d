import test from 'ava';
import { bestPer, describeHits, formatAfa, formatCounts, formatSupermatrix } from 'hmmstream';
import { collect, collectText } from 'hmmstream/testing';
import { Readable } from 'node:stream';
import { testStageContract } from '../../helpers/stage-contract.js';

const MODEL = { index: 0, name: 'm', length: 10 };
const START = {
  type: 'start', models: [{ ...MODEL, cutoffs: {} }], groupBy: 'sequence', thresholds: {}, samples: ['a', 'b'],
};

function domain(sequenceFrom, modelFrom, states, residues, score) {
  const [sequenceTo, modelTo] = [sequenceFrom + residues.length - 1, modelFrom + states.replaceAll('I', '').length - 1];
  return { sequenceFrom, sequenceTo, modelFrom, modelTo, states, residues, score };
}

const hit = (index, score, ...domains) =>
  ({ type: 'hit', model: MODEL, sequence: { index, name: `p${index}`, sample: 'b' }, score, domains });

const RECORDS = [
  START,
  hit(0, 99),
  // The first piece goes on with the best; the last is another copy.
  hit(1, 50, domain(1, 2, 'MIM', 'ACD', 10), domain(20, 6, 'MDMM', 'E*F', 30), domain(40, 1, 'MM', 'WW', 20)),
  hit(2, 50, domain(1, 1, 'MM', 'YY', 50)),
  { type: 'end' },
];

test('a row joins the pieces of the first best hit that has a domain, and gaps are warned of', async (t) => {
  const warnings = [];
  const stage = formatSupermatrix({ onWarning: (message) => warnings.push(message) });
  t.is(await collectText(Readable.from(RECORDS), stage), '>a\n----------\n>b\n-AD--E--F-\n');
  t.regex(warnings.join('\n'), /^the supermatrix has only gaps for the sample a;[^\n]*$/);
});

test('counts are the same before and after bestPer(\'model\')', async (t) => {
  for (const before of [[], [bestPer('model')]]) {
    t.is(await collectText(Readable.from(RECORDS), ...before, formatCounts()), 'sample\tm\na\t0\nb\t2\n');
  }
});

test('a hit of a sample that the start record lacks is an error', async (t) => {
  const records = Readable.from([{ ...START, samples: ['a'] }, ...RECORDS.slice(1)]);
  await t.throwsAsync(collect(records, formatCounts()), { message: /samples' names/ });
});

testStageContract('describeHits', { create: describeHits, inputs: () => RECORDS });
testStageContract('formatAfa', { create: formatAfa, inputs: () => RECORDS });
