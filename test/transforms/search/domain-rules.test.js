// resolveClans, requireCoverage, and what they share with removeOverlaps.
import { Readable } from 'node:stream';
import test from 'ava';
import { removeOverlaps, requireCoverage, resolveClans } from 'hmmstream';
import { collect } from 'hmmstream/testing';

const MODELS = ['A', 'B', 'C', 'D'].map((name, index) => ({ index, name, accession: `PF${index}.4`, length: 100 }));
const ONE_CLAN = { PF0: { clan: 'CL1' }, 'PF1.9': { clan: 'CL1' }, C: { clan: 'CL1' } };

const domain = (from, to, score, evalue = 2 ** -score) =>
  ({ sequenceFrom: from, sequenceTo: to, modelFrom: 1, modelTo: to - from + 1, score, evalue });
const hit = (name, domains, more) =>
  ({ type: 'hit', model: MODELS['ABCD'.indexOf(name)], sequence: { index: 0 }, domains, ...more });

async function through(stage, hits, groupBy = 'sequence') {
  const records = [{ type: 'start', models: MODELS, groupBy }, ...hits, { type: 'summary' }, { type: 'end' }];
  return (await collect(Readable.from(records), stage)).filter(({ type }) => type === 'hit');
}

const starts = (domains) => domains.map(({ sequenceFrom }) => sequenceFrom);
const kept = async (...run) => (await through(...run)).map(({ model, domains }) => model.name + starts(domains));

test('within a clan the better E-value wins, whatever the scores, and a loser displaces nothing', async (t) => {
  const hits = [
    hit('A', [domain(1, 50, 20, 1e-9)]), hit('B', [domain(50, 100, 90, 1e-8)]), hit('C', [domain(51, 150, 10, 1e-7)]),
  ];
  t.deepEqual(await kept(resolveClans(ONE_CLAN), hits), ['A1', 'C51']);
});

test('other clans and families without one may overlap, and each hit tells its clan', async (t) => {
  const hits = [...'ABCD'].map((name) => hit(name, [domain(1, 50, 20)]));
  const left = await through(resolveClans({ A: { clan: 'CL1' }, B: { clan: 'CL2' }, C: {} }), hits);
  t.deepEqual(left.map(({ clan }) => clan), ['CL1', 'CL2', null, null]);
});

test('a pair that may nest stays, whichever is the better', async (t) => {
  for (const [nests, score] of [[['B'], 10], [['PF1'], 90]]) {
    const hits = [hit('A', [domain(1, 90, 50)]), hit('B', [domain(20, 40, score)]), hit('C', [domain(60, 80, 5)])];
    t.deepEqual(await kept(resolveClans({ ...ONE_CLAN, PF0: { clan: 'CL1', nests } }), hits), ['A1', 'B20']);
  }
});

test('grouped by model, each sequence is still resolved alone, and ranked hits are refused', async (t) => {
  const hits = [['A', 0, 9], ['B', 0, 20], ['A', 1, 9]]
    .map(([name, index, score]) => hit(name, [domain(1 + index, 50, score)], { sequence: { index } }));
  t.deepEqual(await kept(resolveClans(ONE_CLAN), hits, 'model'), ['B1', 'A2']);
  const ranked = [hits[0], hits[2], hits[1]];
  await t.throwsAsync(through(resolveClans(ONE_CLAN), ranked, 'model'), { message: /before rank/ });
});

test('coverage counts both ends, and a hit needs a domain that has it', async (t) => {
  const hits = [hit('A', [domain(1, 35, 9), domain(101, 134, 9)]), hit('B', [domain(1, 34, 9)]), hit('C', [])];
  t.deepEqual(await kept(requireCoverage(0.35), hits), ['A1']);
  t.throws(() => requireCoverage(35), { message: /minCoverage must be a number from 0 to 1/ });
});

test('every rule holds for the included domains too, reported or not', async (t) => {
  const reported = [domain(1, 20, 30), domain(101, 160, 30)];
  const includedDomains = [...structuredClone(reported), domain(201, 220, 9), domain(301, 360, 9)];
  const hits = [hit('A', reported, { includedDomains }), hit('B', [domain(1, 50, 40), domain(201, 250, 5)])];
  for (const stage of [removeOverlaps(), resolveClans(ONE_CLAN), requireCoverage(0.5)]) {
    const [first, second] = await through(stage, hits);
    t.deepEqual([first.domains, first.includedDomains, second.domains].map(starts), [[101], [101, 301], [1, 201]]);
  }
});
