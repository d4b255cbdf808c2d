// What a first-time user of the library tries.
import { Readable } from 'node:stream';
import test from 'ava';
import { formatDomtblout, hits, loadModels, readSequences, score, search } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { OPTION_NAMES } from '#transforms/search/public-calls';
import { fixture, fixturePath } from '../../helpers/files.js';
import { declaredOptionNames } from '../../helpers/option-names.js';
import { globin, proteins } from '../../helpers/searches.js';

const FASTA = fixture('proteins.fa');
const hmmer3Models = await loadModels(fixturePath('globin-parts-hmmer3.hmm'));
const expected = await collect(feed(FASTA), search(globin));
const toArray = (iterable) => Readable.from(iterable).toArray();

function warningsOf(create) {
  const warnings = [];
  create((message) => warnings.push(message)).destroy();
  return warnings;
}

test('the known options are those that the types declare', (t) => {
  t.deepEqual([...OPTION_NAMES].sort(), declaredOptionNames());
});

test('a misspelt option is named, and one of another stage is not', (t) => {
  for (const create of [search, score, (models, options) => hits(FASTA, models, options)]) {
    const warnings = warningsOf((onWarning) => create(globin, { engin: 'hmmer3', textWidth: 200, onWarning }));
    t.deepEqual(warnings, ['there is no option called engin, so it was ignored']);
  }
});

test('HMMER 3\'s cutoffs on HMMER 2\'s scores get a warning', (t) => {
  const thresholds = { cutoffs: 'ga' };
  t.regex(warningsOf((onWarning) => search(hmmer3Models, { thresholds, onWarning }))[0], /engine: 'hmmer3'/);
  t.deepEqual(warningsOf((onWarning) => search(hmmer3Models, { thresholds, engine: 'hmmer3', onWarning })), []);
  t.deepEqual(warningsOf((onWarning) => search(hmmer3Models, { onWarning })), []);
});

test('one model in place of an array is a usage error', (t) => {
  for (const create of [search, score, (model) => hits(FASTA, model)]) {
    t.like(t.throws(() => create(globin[0]), { message: /for one, write \[model\]/ }), { kind: 'usage' });
  }
});

test('search takes sequences as well as bytes, but not both', async (t) => {
  t.is(expected[0].sequence.name, 'HBB_HUMAN');
  t.deepEqual(await collect(feed(FASTA), readSequences(), search(globin)), expected);
  t.deepEqual(await collect(proteins, search(globin)), expected);
  for (const wrong of [[FASTA, proteins[0]], [{ type: 'hit' }]]) {
    t.is((await t.throwsAsync(collect(wrong, search(globin)))).kind, 'usage');
  }
});

test('with records: true, any formatter may follow search', async (t) => {
  const stage = (options) => search(hmmer3Models, { engine: 'hmmer3', ...options });
  t.regex(await collectText(feed(FASTA), stage({ records: true }), formatDomtblout()), /^HBB_HUMAN +- +146 globin_front /m);
  await t.throwsAsync(collect(feed(FASTA), stage(), formatDomtblout()), { message: /search\(\) with records: true/ });
});

test('hits takes bytes and sequences in any container, and works in for await', async (t) => {
  const sources = [
    FASTA, new Uint8Array(FASTA), proteins, new Set(proteins), Readable.from(proteins), Readable.from([FASTA]),
    feed(FASTA).pipe(readSequences()), [proteins[0], Readable.from([]), proteins.slice(1)],
  ];
  for (const source of sources) t.deepEqual(await toArray(hits(source, globin)), expected);
  const beta = proteins.find(({ name }) => name === 'HBB_HUMAN');
  const [first] = await toArray(hits(beta, globin).map(({ score: bits }) => bits));
  t.is(first, expected[0].score);
});

test('leaving a for await loop closes the source, and an error reaches it', async (t) => {
  const source = Readable.from(function* () {
    for (;;) yield* proteins;
  }());
  for await (const hit of hits(source, globin, { rank: false, thresholds: { databaseSize: 100 } })) if (hit) break;
  await new Promise((resolve) => source.once('close', resolve));
  await t.throwsAsync(toArray(hits('missing.fa', globin)), { message: /missing\.fa: cannot read/ });
});
