// Holds every kernel to the plain recurrence of lib/hmmer2/scoring/plain.ts.
import test from 'ava';
import fc from 'fast-check';
import { loadModels } from 'hmmstream';
import { createDiagonalTable, shuffling } from '#lib/hmmer2/kernels/diagonal-table';
import { FilterKernels } from '#lib/hmmer2/kernels/filters';
import { createForwardTable, ForwardKernel } from '#lib/hmmer2/kernels/forward';
import { createForwardBoundTable } from '#lib/hmmer2/kernels/forward-bound-table';
import { ViterbiKernel } from '#lib/hmmer2/kernels/viterbi';
import { createViterbiBoundTable } from '#lib/hmmer2/kernels/viterbi-bound-table';
import { createViterbiTable } from '#lib/hmmer2/kernels/viterbi-table';
import { withMode } from '#lib/hmmer2/model/modes';
import { createProfile } from '#lib/hmmer2/model/profile';
import { binnedScores } from '#lib/hmmer2/scoring/binned-scores';
import { plainForward, plainViterbi } from '#lib/hmmer2/scoring/plain';
import { packBatch, residuesAt } from '#lib/sequences/batch';
import { fixturePath } from '../../../helpers/files.js';
import { testOnEachPath } from '../../../helpers/kernel-paths.js';
import {
  modelRecipes, randomModel, randomResidues, randomSequences, seeded, uniform,
} from '../../../helpers/random-models.js';

const filters = new FilterKernels();
const viterbi = new ViterbiKernel();
const checkpointing = new ViterbiKernel(0);
const forward = new ForwardKernel();

function prepare(recipe, count) {
  const model = randomModel(recipe);
  const batch = packBatch(randomSequences(model, recipe.seed, count));
  const sequences = Array.from({ length: count }, (_, index) => residuesAt(batch, index));
  return { model, batch, sequences };
}

const positionsOf = ({ offsets }) => Array.from({ length: offsets.length - 1 }, (_, position) => position);

function boundsOf(table, batch) {
  return filters.bounds(table, batch, positionsOf(batch)).slice();
}

const SIZES = [
  { min: 1, max: 20, runs: 150, count: 10 },
  { min: 21, max: 200, runs: 40, count: 5 },
  { min: 201, max: 2000, runs: 4, count: 3 },
  { min: 2000, max: 2000, runs: 1, count: 3 },
];

for (const { min, max, runs, count } of SIZES) {
  testOnEachPath(`with ${min} to ${max} nodes, scores and paths are the plain ones, and the bound no lower`, (t) => {
    fc.assert(fc.property(modelRecipes(min, max), (recipe) => {
      const { model, batch, sequences } = prepare(recipe, count);
      const profile = createProfile(model);
      const bounds = boundsOf(createViterbiBoundTable(profile), batch);
      const table = createViterbiTable(profile);
      const wideTable = createViterbiTable(profile, true);
      const scores = binnedScores(model, batch);
      sequences.forEach((residues, index) => {
        const expected = plainViterbi(profile, residues);
        t.true(bounds[index] >= expected.score, `bound ${bounds[index]} for ${expected.score}`);
        t.is(Math.floor(scores[index] / 1000), Math.floor(expected.score / 1000));
        if (scores[index] === Math.max(...scores)) t.is(scores[index], expected.score);
        t.is(viterbi.score(table, residues), expected.score);
        t.deepEqual(viterbi.align(table, residues), expected);
        t.deepEqual(viterbi.align(wideTable, residues), expected);
        t.deepEqual(checkpointing.align(table, residues), expected);
      });
    }), seeded(runs));
  });
}

test('the Forward kernel gives the plain Forward score, and its bound is no lower and close', (t) => {
  fc.assert(fc.property(modelRecipes(1, 60), (recipe) => {
    const { model, batch, sequences } = prepare(recipe, 5);
    const profile = createProfile(model, true);
    const table = createForwardTable(profile);
    const bounds = boundsOf(createForwardBoundTable(profile), batch);
    sequences.forEach((residues, index) => {
      const expected = plainForward(profile, residues);
      t.is(forward.score(table, residues), expected);
      t.true(bounds[index] >= expected, `bound ${bounds[index]} for ${expected}`);
      // Each of a residue's log-sums loses up to a thousandth of a bit.
      if (recipe.holes === 0 && !recipe.oddLoops) t.true(bounds[index] < expected + 200 + 10 * residues.length);
    });
  }), seeded(40));
});

testOnEachPath('the diagonal kernel finds the best ungapped match, and shuffling leaves the batch as it was', (t) => {
  function bestDiagonal({ length, match, alphabet: { codes, symbols } }, residues) {
    let row = new Array(length).fill(0);
    let best = 0;
    for (const residue of residues) {
      const units = (node) => Math.round(3 * match[node * symbols.length + codes[residue]] / 1000);
      row = row.map((_, node, above) => Math.max(0, (above[node - 1] ?? 0) + units(node)));
      best = Math.max(best, ...row);
    }
    return best;
  }
  fc.assert(fc.property(modelRecipes(1, 220), (recipe) => {
    const { model, batch, sequences } = prepare({ ...recipe, holes: 0 }, 5);
    const profile = createProfile(model);
    const table = createDiagonalTable(profile);
    filters.run(shuffling(table), batch, positionsOf(batch));
    // A diagonal that is above 128 when it leaves the last node keeps the excess, so only lower scores are exact.
    const capped = (score) => Math.min(score, 129);
    const expected = sequences.map((residues) => capped(bestDiagonal(profile, residues)));
    t.deepEqual([...filters.run(table, batch, positionsOf(batch))].map(capped), expected);
  }), seeded(30));
});

test('the bound is close enough to be of use, in every mode', async (t) => {
  const [globin] = await loadModels(fixturePath('globin-hmmer.hmm'));
  const random = uniform(1);
  const unrelated = Array.from({ length: 9 }, () => Buffer.from(randomResidues(random, 200, 'ACDEFGHIKLMNPQRSTVWY')));
  const batch = packBatch(unrelated.map((residues) => ({ name: 'unrelated', residues: String(residues) })));
  for (const mode of ['ls', 'fs', 'sw', 's']) {
    const profile = createProfile(withMode(globin, mode));
    const bounds = boundsOf(createViterbiBoundTable(profile), batch);
    const excesses = unrelated.map((residues, index) => bounds[index] - plainViterbi(profile, residues).score);
    // The default threshold lies tens of bits above the scores of unrelated sequences.
    t.true(excesses.sort((a, b) => a - b)[4] < 10_000, `${mode}: ${excesses}`);
  }
});

testOnEachPath('scores beyond 32 bits stay exact', (t) => {
  const model = randomModel({ seed: 1, length: 30, alphabet: 'amino' });
  const profile = createProfile(model);
  const table = createViterbiTable(profile);
  const best = (node) => model.match.subarray(20 * node, 20 * node + 20);
  const letter = (node) => 'ACDEFGHIKLMNPQRSTVWY'[best(node).indexOf(Math.max(...best(node)))];
  const unit = Array.from({ length: 30 }, (_, node) => letter(node));
  const repeats = (count) => Buffer.from(unit.join('').repeat(count));
  // Each further copy is one more domain, and adds the same amount.
  const [two, three] = [2, 3].map((count) => plainViterbi(profile, repeats(count)).score);
  const copies = Math.ceil(2 ** 31 / (three - two)) + 2;
  const { score, domains } = viterbi.align(table, repeats(copies));
  t.false(table.wide);
  t.is(score, two + (copies - 2) * (three - two));
  t.is(domains.length, copies);
  t.like(domains.at(-1), { sequenceFrom: 30 * copies - 29, sequenceTo: 30 * copies, states: 'M'.repeat(30) });
});
