// Expected values are those of the recorded command `jackhmmer`.
import { Readable } from 'node:stream';
import test from 'ava';
import { createWorkerPool, formatA3m, formatTblout, searchIteratively } from 'hmmstream';
import { collect, collectText } from 'hmmstream/testing';
import { fixture } from '../../helpers/files.js';
import { closing, endlessGlobins } from '../../helpers/globins.js';
import { queries, recordedQueries, withoutAuthor } from '../../helpers/queries.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const OPTIONS = { rounds: 3, threads: 0, thresholds: { evalue: 1e-3 } };
const openProteins = () => Readable.from([fixture('proteins.fa')]);
const rowsOf = (table) => table.replace(/^#.*\n/gm, '');

const WAYS = {
  'a database that is opened for each round': () => [openProteins, OPTIONS],
  'a stream that is read once, and all else on disk too': () => [openProteins(), { ...OPTIONS, memoryBudget: 0 }],
  'two threads': () => [openProteins, { ...OPTIONS, threads: 2 }],
};

for (const [way, setting] of Object.entries(WAYS)) {
  test(`the rounds are jackhmmer's, with ${way}`, async (t) => {
    const [database, options] = setting();
    const rounds = [];
    const alignments = [];
    async function onRound(round) {
      await new Promise(setImmediate);
      const marked = [...round.hits()].filter(({ change }) => change === 'gained').length;
      rounds.push([round.queryIndex, round.number, round.gained, marked, round.rowCount, round.converged].join(' '));
      if (round.isLast) alignments[round.queryIndex] = [...round.alignment()].join('');
    }
    const table = await collectText(queries, searchIteratively(database, { ...options, onRound }), formatTblout());
    t.deepEqual(rounds, [
      '0 1 2 2 3 false', '1 1 1 1 2 false', '2 1 10 10 11 false',
      '0 2 4 4 7 false', '1 2 0 0 2 true', '2 2 2 2 13 false',
      '0 3 4 4 11 false', '2 3 0 0 13 true',
    ]);
    t.is(rowsOf(table), rowsOf(recordedQueries('jackhmmer', 'tblout')));
    t.is(withoutAuthor(alignments.join('')), recordedQueries('jackhmmer', 'sto'));
  });
}

test('the queries share one pass in each round, and a pool that is given stays open', async (t) => {
  const pool = createWorkerPool({ threads: 1 });
  t.teardown(() => pool.close());
  let passes = 0;
  const open = () => ++passes && openProteins();
  const seen = new Set();
  const onProgress = ({ round }) => seen.add(round);
  const options = { ...OPTIONS, pool, onProgress };
  for (const rounds of [3, 1]) await collect(queries, searchIteratively(open, { ...options, rounds }));
  t.is(passes, 4);
  t.deepEqual([...seen], [1, 2, 3]);
});

test('a failure in onRound ends the search at once, and closes the database', async (t) => {
  const failure = new Error('no room');
  const endless = endlessGlobins();
  const databases = [openProteins(), endless];
  async function onRound() {
    await new Promise((resolve) => endless.once('data', resolve).pause());
    throw failure;
  }
  const stage = searchIteratively(() => databases.shift(), { ...OPTIONS, onRound });
  await t.throwsAsync(collect([queries[0]], stage), { is: failure });
  await closing(endless);
});

test('a fault in the database names its file and line', async (t) => {
  const stage = searchIteratively(Readable.from([Buffer.from('>a\nAC-D\n')]), { ...OPTIONS, file: 'db', strict: true });
  await t.throwsAsync(collect(queries, stage), { message: /^db, line 2/ });
});

test('refuses bad options at once, and a search without a query', async (t) => {
  for (const options of [{ rounds: 0 }, { thresholds: { cutoffs: 'ga' } }, { weighting: 'voronoi' }]) {
    t.is(t.throws(() => searchIteratively(openProteins, options)).kind, 'usage');
  }
  t.throws(() => searchIteratively('proteins.fa'), { message: /must be a function/ });
  await t.throwsAsync(collect([{ name: 'a', residues: '' }], searchIteratively(openProteins)), { message: /no query/ });
});

testStageContract('searchIteratively', {
  create: () => searchIteratively(openProteins, { ...OPTIONS, rounds: 2 }),
  inputs: () => queries.map((query) => ({ ...query, residues: query.residues.slice(0, 30) })),
  view: (records) => records.filter(({ type }) => type !== 'start'),
});

test('A3M opens with the query, and not with the consensus of its last model', async (t) => {
  const query = queries[2];
  const text = await collectText([query], searchIteratively(openProteins, OPTIONS), formatA3m());
  t.deepEqual(text.split('\n').slice(0, 2), [`>${query.name}`, query.residues]);
});
