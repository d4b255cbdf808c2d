// Holds every kernel to the plain recurrence of lib/scoring/plain.ts.
import test from 'ava';
import fc from 'fast-check';
import { loadModels } from 'hmmstream';
import { BoundKernel } from '#lib/kernels/bound';
import { createBoundTable } from '#lib/kernels/bound-table';
import { createForwardTable, ForwardKernel } from '#lib/kernels/forward';
import { ViterbiKernel } from '#lib/kernels/viterbi';
import { createViterbiTable } from '#lib/kernels/viterbi-table';
import { withMode } from '#lib/model/modes';
import { createProfile } from '#lib/model/profile';
import { plainForward, plainViterbi } from '#lib/scoring/plain';
import { packBatch, residuesAt } from '#lib/sequences/batch';
import { fixturePath } from '../../helpers/files.js';
import {
  modelRecipes, randomModel, randomResidues, randomSequences, seeded, uniform,
} from '../../helpers/random-models.js';

const bound = new BoundKernel();
const viterbi = new ViterbiKernel();
const checkpointing = new ViterbiKernel(0);
const forward = new ForwardKernel();

function prepare(recipe, count) {
  const model = randomModel(recipe);
  const batch = packBatch(randomSequences(model, recipe.seed, count));
  const sequences = Array.from({ length: count }, (_, index) => residuesAt(batch, index));
  return { model, batch, sequences };
}

function boundsOf(profile, batch, sequences) {
  bound.loadBatch(batch);
  return bound.bounds(createBoundTable(profile), sequences.map((_, index) => index));
}

const SIZES = [
  { min: 1, max: 20, runs: 150, count: 10 },
  { min: 21, max: 200, runs: 40, count: 5 },
  { min: 201, max: 2000, runs: 4, count: 3 },
  { min: 2000, max: 2000, runs: 1, count: 3 },
];

for (const { min, max, runs, count } of SIZES) {
  test(`with ${min} to ${max} nodes, the exact score and path are the plain ones, and the bound no lower`, (t) => {
    fc.assert(fc.property(modelRecipes(min, max), (recipe) => {
      const { model, batch, sequences } = prepare(recipe, count);
      const profile = createProfile(model);
      const bounds = boundsOf(profile, batch, sequences);
      const table = createViterbiTable(profile);
      const wideTable = createViterbiTable(profile, true);
      sequences.forEach((residues, index) => {
        const expected = plainViterbi(profile, residues);
        t.true(bounds[index] >= expected.score, `bound ${bounds[index]} for ${expected.score}`);
        t.is(viterbi.score(table, residues), expected.score);
        t.deepEqual(viterbi.align(table, residues), expected);
        t.deepEqual(viterbi.align(wideTable, residues), expected);
        t.deepEqual(checkpointing.align(table, residues), expected);
      });
    }), seeded(runs));
  });
}

test('the Forward kernel gives the plain Forward score', (t) => {
  fc.assert(fc.property(modelRecipes(1, 60), (recipe) => {
    const { model, sequences } = prepare(recipe, 5);
    const profile = createProfile(model, true);
    const table = createForwardTable(profile);
    for (const residues of sequences) t.is(forward.score(table, residues), plainForward(profile, residues));
  }), seeded(40));
});

test('the bound is close enough to be of use, in every mode', async (t) => {
  const [globin] = await loadModels(fixturePath('globin-hmmer.hmm'));
  const random = uniform(1);
  const unrelated = Array.from({ length: 9 }, () => Buffer.from(randomResidues(random, 200, 'ACDEFGHIKLMNPQRSTVWY')));
  const batch = packBatch(unrelated.map((residues) => ({ name: 'unrelated', residues: String(residues) })));
  for (const mode of ['ls', 'fs', 'sw', 's']) {
    const profile = createProfile(withMode(globin, mode));
    const bounds = boundsOf(profile, batch, unrelated);
    const excesses = unrelated.map((residues, index) => bounds[index] - plainViterbi(profile, residues).score);
    // The default threshold lies tens of bits above the scores of unrelated sequences.
    t.true(excesses.sort((a, b) => a - b)[4] < 10_000, `${mode}: ${excesses}`);
  }
});

test('scores beyond 32 bits stay exact', (t) => {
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
