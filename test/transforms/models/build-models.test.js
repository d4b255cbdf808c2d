import test from 'ava';
import { buildModels } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { alignmentOf, assertClose, build, parseAlignments } from '../../helpers/alignments.js';
import { fixture } from '../../helpers/files.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const DNA = ['AC.G', 'A-.G', 'ACTG', '-R.G'];
const PLAIN = { architecture: 'gaps', weighting: 'none' };
const [GLOBINS] = await parseAlignments(fixture('globins.afa'));
const shares = (...masses) => masses.map((mass) => mass / masses.reduce((a, b) => a + b));
const entropy = (probabilities) => [...probabilities].reduce((total, p) => total - p * Math.log2(p), 0);

test('probabilities are counts plus pseudocounts', (t) => {
  const { model } = build(DNA, PLAIN);
  t.like(model, { alphabet: 'nucleic', length: 3, sequenceCount: 4, map: Int32Array.of(1, 2, 4) });
  assertClose(t, model.match, [...shares(4, 1, 1, 1), ...shares(1.5, 3, 1.5, 1), ...shares(1, 1, 5, 1)]);
  assertClose(t, model.insert, [...shares(1, 1, 1, 1), ...shares(1, 1, 1, 2), 0, 0, 0, 0]);
  assertClose(t, model.transitions.subarray(0, 14), [
    ...shares(2.7939, 0.0278, 1.0135), ...shares(0.1551, 0.1331), ...shares(0.9002, 0.563),
    ...shares(2.7939, 1.0278, 0.0135), ...shares(1.1551, 0.1331), ...shares(1.9002, 0.563),
  ]);
  assertClose(t, [model.beginDelete, ...model.entry], [1 / 5, 4 / 5, 0, 0]);
});

test('by occupancy, only fragments lose their outer deletes', (t) => {
  const texts = ['ACGTAC', 'ACGTAC', '-CGTAC', '----A-'];
  const { model, sequences } = build(texts, { architecture: 'occupancy', weighting: 'none' });
  t.deepEqual(sequences.map(({ path }) => path.states), ['MMMMMM', 'MMMMMM', 'DMMMMM', 'M']);
  assertClose(t, [model.beginDelete], [2 / 5]);
});

test('annotation comes from the alignment', (t) => {
  const header = {
    name: 'a b', accession: 'PF1', cutoffs: { ga: { sequence: 1, domain: 2 } }, markup: { RF: 'x.y.', SS_cons: 'H  E' },
  };
  const { model } = build(alignmentOf(DNA, header), { architecture: 'reference', command: 'by hand' });
  t.like(model, { name: 'a_b', accession: 'PF1', reference: 'xy', structure: 'H.', commands: ['by hand'] });
  t.deepEqual(model.cutoffs, header.cutoffs);
  t.regex(model.date, /^\w{3} \w{3} [ \d]\d \d\d:\d\d:\d\d \d{4}$/);
  t.is(build(DNA, { file: 'seeds/zinc.finger.sto' }).model.name, 'zinc.finger');
});

test('the weights sum to the effective count', (t) => {
  const total = (texts, options) => build(texts, { architecture: 'gaps', ...options }).counts.beginMatch;
  const protein = ['EFIPQ', 'EFIPW', 'WWWWQ'];
  assertClose(t, [
    total(protein), total(protein, { clusterIdentity: 0.9 }), total(protein, { effectiveCount: 'rows' }),
    total(protein, { effectiveCount: 7.5, weighting: 'blosum' }),
    total(['ACGT', 'ACGT']), total(['ACGT', 'ACGT'], { effectiveCount: 'clusters' }),
  ], [2, 3, 3, 7.5, 2, 1]);
});

test('only "none" uses the weights of the file', (t) => {
  const rows = [{ name: 'a', text: 'A', weight: 3 }, { name: 'b', text: 'C', weight: 1 }];
  assertClose(t, build({ rows }, PLAIN).counts.match, [1.5, 0.5, 0, 0]);
  assertClose(t, build({ rows }).counts.match, [1, 1, 0, 0]);
});

test('a large alignment switches to position-based weights', (t) => {
  t.deepEqual([4, 5].map((from) => build(DNA, { positionWeightsFrom: from }).method), ['position', 'gsc']);
});

test('entropy weighting reaches its target', (t) => {
  const { model } = build(GLOBINS, { effectiveCount: 'entropy', entropyLoss: 0.8 });
  // The search stops within 0.01 bits, and the stored background is rescaled by 0.02%.
  assertClose(t, [entropy(model.background) - entropy(model.match) / model.length], [0.8], 0.011);
});

test('maximum entropy weights even out the scores', (t) => {
  const { rounds } = build(GLOBINS, { weighting: 'maximum-entropy', effectiveCount: 'rows' });
  t.true(rounds.at(-1).change < 1e-5);
  t.true(rounds.at(-1).scores.least > rounds[0].scores.least + 10);
  t.true(rounds.at(-1).relativeEntropy < rounds[0].relativeEntropy);
});

test('a row without residues counts only as a sequence', (t) => {
  const warnings = [];
  const { model } = build([...DNA, '----'], { alphabet: 'nucleic', onWarning: (message) => warnings.push(message) });
  t.deepEqual(warnings, ['row5: this row has no residues and is left out of the model']);
  t.is(model.sequenceCount, 5);
  t.deepEqual(model.match, build(DNA).model.match);
});

test('the rows vote on the alphabet, and the first alignment decides for the rest', async (t) => {
  const warnings = [];
  const alignments = [alignmentOf(['ACGT', 'ACGU', 'ACGE']), alignmentOf(['EEEE'], { name: 'second' })];
  const models = await collect(alignments, buildModels({ onWarning: (message) => warnings.push(message) }));
  t.deepEqual(models.map(({ alphabet }) => alphabet), ['nucleic', 'nucleic']);
  t.regex(warnings.join(), /^most rows look like nucleic acid/);
});

const REFUSED = [
  [[['ACGT', 'ACGE']], {}, /in\.sto: the rows could be protein or nucleic/],
  [[['A--', '-C-', '--G']], {}, /no column qualifies.*--fast.*--gapmax.*--hand/],
  [[['--']], {}, /only gaps/],
  [[DNA], { architecture: 'reference' }, /needs an RF line/],
  [[DNA], { effectiveCount: 'entropy' }, /needs --eloss/],
  [[DNA], { matrix: { text: '', file: 'pam' } }, /pam: the substitution matrix is for protein/],
  [[['EF']], { nullModel: { text: 'Nucleic .25 .25 .25 .25 .9' } }, /null model is for nucleic acid/],
  [[DNA, DNA], {}, /alignment 2 needs a "#=GF ID" line/],
  [[DNA, DNA], { name: 'one' }, /several alignments/],
];

for (const [alignments, options, message] of REFUSED) {
  test(`refuses: ${message.source}`, (t) => t.throwsAsync(
    collect(alignments.map((texts) => alignmentOf(texts)), buildModels({ file: 'in.sto', ...options })),
    { name: 'HmmstreamError', message },
  ));
}

test('checks its options at once', (t) => {
  for (const options of [{ mode: 'local' }, { entry: 2 }, { effectiveCount: 0 }, { prior: 'a.pri' }, { name: '' }]) {
    t.is(t.throws(() => buildModels(options)).kind, 'usage');
  }
});

testStageContract('buildModels', {
  create: buildModels,
  inputs: () => ['a', 'b', 'c'].map((name) => alignmentOf(DNA, { name })),
  view: (models) => models.map(({ name, match }) => [name, match]),
});
