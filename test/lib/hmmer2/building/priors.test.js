import test from 'ava';
import { matrixMixture } from '#lib/hmmer2/building/matrix-prior';
import { createEstimators } from '#lib/training/posterior';
import { parseNullModel, parsePrior } from '#lib/hmmer2/building/prior-files';
import { STANDARD_NULL_MODELS } from '#lib/hmmer2/model/background';
import { assertClose, build, alignmentOf } from '../../../helpers/alignments.js';

const PRIOR = `dirichlet NUCLEIC # two components each for moves and matches
2  0.5 1 1 1 1 1 1 1  0.5 2 1 1 3 1 1 1
2  0.25 1 1 1 1  0.75 5 1 1 1
1  1 1 2 3 4`;
const AMINO_ACIDS = [...'WYVTSRQPNMLKIHGFEDCA'];
const matrix = (comment, label = (residue) => residue) => [
  comment, AMINO_ACIDS.join(' '),
  ...AMINO_ACIDS.map((row) => `${label(row)} ${AMINO_ACIDS.map((column) => (row === column ? 6 : 0)).join(' ')}`),
].join('\n');

test('a mixture weighs each component by how well it explains the counts', (t) => {
  const { match, moves } = createEstimators(parsePrior({ text: PRIOR }));
  // One A has the likelihoods 1/4 and 5/8, so the components weigh 2/17 and 15/17.
  const other = 2 / 17 / 5 + 15 / 17 / 9;
  assertClose(t, match(Float64Array.of(1, 0, 0, 0)), [1 - 3 * other, other, other, other]);
  // One M→M has the likelihoods 1/3 and 1/2. The weights, 2/5 and 3/5, serve the other two groups as well.
  assertClose(t, moves(Float64Array.of(1, 0, 0, 0, 0, 0, 0)), [0.56, 0.22, 0.22, 0.65, 0.35, 0.5, 0.5]);
});

test('markup can force a component', (t) => {
  const options = { prior: { text: PRIOR }, architecture: 'gaps' };
  const { model } = build(alignmentOf(['AA'], { markup: { 'X-PRM': '01' } }), options);
  assertClose(t, [model.match[0], model.match[4]], [2 / 5, 6 / 9]);
  t.throws(() => build(alignmentOf(['AA'], { markup: { 'X-PRM': '.a' } }), options), { message: /component 10 in column 2/ });
});

for (const comment of ['# BLOSUM Clustered Scoring Matrix in 1/3 Bits', '# substitution matrix, scale = 0.231049']) {
  test(`a matrix is scaled by "${comment}"`, (t) => {
    // Six third-bits are odds of 4.
    const odds = STANDARD_NULL_MODELS.amino.frequencies.map((frequency, symbol) => frequency * (symbol === 1 ? 4 : 1));
    const expected = odds.map((value) => 10 * value / odds.reduce((a, b) => a + b));
    assertClose(t, matrixMixture({ text: matrix(comment) }, 10, t.fail)[1].alphas, expected, 1e-5);
    assertClose(t, matrixMixture({ text: matrix(comment, () => '') }, 10, t.fail)[1].alphas, expected, 1e-5);
  });
}

test('a matrix without a scale gets a warning', (t) => {
  t.plan(1);
  matrixMixture({ text: matrix('# mine'), file: 'm' }, 10, (message) => t.regex(message, /^m: .*half bits/));
});

const parseMatrix = (source) => matrixMixture(source, 20);
const INVALID = [
  [parsePrior, PRIOR.slice(0, -2), /line 4: expected an alpha .* insert component 1, and found the end/],
  [parsePrior, PRIOR.replace('5 1 1 1\n', '5 0 1 1\n'), /line 3: expected an alpha above 0 .* found "0"/],
  [parsePrior, 'Dirichlet Amino 0', /number of transition components/],
  [parsePrior, 'Amino 0.25', /expected "Dirichlet"/],
  [parseNullModel, 'Nucleic\n0,25', /line 2: expected a frequency above 0 for A, and found "0,25"/],
  [parseNullModel, 'Nucleic .25 .25 .25 .25 1', /loop probability/],
  [parseMatrix, matrix('# substitution matrix, scale = big'), /line 1: .*scale/],
  [parseMatrix, matrix('').replace(/\n.*$/, ''), /expected the row for A/],
  [parseMatrix, 'A C G T', /line 1: .*one for D/],
];

for (const [parse, text, message] of INVALID) {
  test(`bad input is named: ${message.source}`, (t) => {
    t.is(t.throws(() => parse({ text, file: 'given' }), { message }).file, 'given');
  });
}
