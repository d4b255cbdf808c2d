import test from 'ava';
import { formatModels, queryModels, search } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { assertClose } from '../../helpers/alignments.js';
import { fixture } from '../../helpers/files.js';
import { queries, recordedQueries } from '../../helpers/queries.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const modelsOf = (sequences, options) => collect(sequences, queryModels({ threads: 0, ...options }));

test('the model is that of jackhmmer --chkhmm', async (t) => {
  const text = (await collectText(await modelsOf([queries[2]]), formatModels({ format: 'hmmer3' }))).replace(/ +/g, ' ');
  t.true(text.includes('MSV -9.8721 0.70964\nSTATS LOCAL VITERBI -10.9107 0.70964\nSTATS LOCAL FORWARD -4.4121'));
  t.regex(text, /^ COMPO 2\.48060 4\.33755 2\.98361 /m);
  t.regex(text, /^ 0\.04082 3\.91202 3\.91202 0\.51083 0\.91629 0\.51083 0\.91629\n 1 2\.54132 4\.50746 .* - v - - -$/m);
});

test('a search with the models is phmmer\'s', async (t) => {
  const calibration = { viterbi: { count: 100 } };
  const models = await modelsOf(queries, { matrix: 'BLOSUM45', gapOpen: 0.03, calibration });
  const options = { engine: 'hmmer3', threads: 0, thresholds: { evalue: 1e-3 } };
  const hits = await collect(feed(fixture('proteins.fa')), search(models, options));
  const rows = recordedQueries('phmmer').matchAll(/^ +\S+ +(\d+\.\d) .* \d+ {2}(\S+) /gm);
  t.deepEqual(
    hits.map(({ score, sequence }) => [score.toFixed(1), sequence.name]),
    Array.from(rows, ([, score, name]) => [score, name]),
  );
  t.is(models[0].description, queries[0].description);
});

test('a matrix file gives the probabilities that its scores imply', async (t) => {
  // With +1 and −1 over even bases, exp(λ) = 3: a base is kept with probability 3/4.
  const text = '# comment\n  A C G T\nA 1 -1 -1 -1\nC -1 1 -1 -1 # more\nG -1 -1 1 -1\nT -1 -1 -1 1\n';
  const [{ hmmer3 }] = await modelsOf([{ name: 'q', residues: 'UR*' }], { alphabet: 'rna', matrix: { text } });
  assertClose(t, hmmer3.match, [1, 1, 1, 9, 5, 1, 5, 1, 0, 0, 0, 0].map((twelfths) => twelfths / 12));
  t.is(hmmer3.consensus, 'ur*');
});

test('a matrix whose scores cannot be log odds is refused', async (t) => {
  const matrix = { text: `A C G T\n${'1 1 1 -1\n'.repeat(4)}`, file: 'generous' };
  await t.throwsAsync(modelsOf([{ name: 'q', residues: 'AC' }], { alphabet: 'dna', matrix }), {
    message: /^generous: .*expected score below 0/,
  });
});

test('an empty query is skipped, with a warning', async (t) => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const models = await modelsOf([{ name: 'none', residues: '' }, queries[2]], { onWarning });
  t.deepEqual(models.map(({ name }) => name), ['HBB_HUMAN']);
  t.regex(warnings.join(), /^none: this query has no residues/);
});

testStageContract('queryModels', {
  create: () => queryModels({ threads: 0 }),
  inputs: () => queries.map((query) => ({ ...query, residues: query.residues.slice(0, 20) })),
  view: (models) => models.map(({ name, hmmer3 }) => [name, hmmer3]),
});
