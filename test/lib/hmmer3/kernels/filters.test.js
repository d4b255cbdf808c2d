// The integer kernels must equal their plain definitions, at every width.
import test from 'ava';
import fc from 'fast-check';
import { SsvStrips } from '#lib/hmmer3/kernels/ssv-strips';
import { withBatch } from '#lib/hmmer3/kernels/workspace';
import { biasLogOdds } from '#lib/hmmer3/scoring/bias';
import { floorFor, riseFor } from '#lib/hmmer3/scoring/ssv-filter';
import { msvEntryCost, msvScores, viterbiScores } from '#lib/hmmer3/scoring/integer-scores';
import { lengthModel, msvNats, viterbiNats } from '#lib/hmmer3/scoring/length-model';
import { LoadedModel } from '#lib/hmmer3/scoring/loaded-model';
import { bestDiagonal, msv, viterbi } from '#lib/hmmer3/scoring/plain/filters';
import { PreparedModel } from '#lib/hmmer3/scoring/prepared-model';
import { createProfile } from '#lib/hmmer3/scoring/profile';
import { gumbelScore, toBits } from '#lib/hmmer3/scoring/pvalues';
import { testOnEachPath } from '../../../helpers/kernel-paths.js';
import { modelShapes, randomParameters, runs, specimen } from '../../../helpers/random-hmmer3.js';

const lengths = (min) => fc.array(fc.integer({ min, max: 150 }), { minLength: 1, maxLength: 5 });

function forEachSequence(count, check) {
  fc.assert(fc.property(modelShapes(300), lengths(1), (shape, sizes) => {
    const { parameters, batch, sequences } = specimen(shape, sizes);
    withBatch(batch, (space) => {
      const loaded = new LoadedModel(space, new PreparedModel(parameters));
      sequences.forEach((symbols, at) => check({
        loaded, symbols, span: space.spanAt(at), target: lengthModel(symbols.length),
      }));
    });
  }), runs(count));
}

testOnEachPath('the SSV filter gives each model\'s best diagonals from the floor up, model by model', (t) => {
  const others = fc.array(modelShapes(1200), { maxLength: 3 });
  fc.assert(fc.property(modelShapes(1100), others, lengths(0), fc.integer({ min: 10, max: 60 }), (
    shape, otherShapes, sizes, floor,
  ) => {
    const { parameters, batch, sequences } = specimen(shape, sizes);
    const models = [parameters, ...otherShapes.map((other) => randomParameters({ ...other, alphabet: shape.alphabet }))]
      .map(createProfile)
      .map((profile) => ({ ...profile, ...msvScores(profile), msvScores: () => msvScores(profile) }));
    const rises = Int8Array.from(sizes, (size) => size % 7 - 3);
    const found = (compares) => withBatch(batch, (space) =>
      new SsvStrips(models, models.map(() => floor), space.vectorBytes).run(space, rises, compares));
    const expected = models.map((model) => sequences
      .map((symbols, position) => [position, Math.min(bestDiagonal(model, model.length, symbols), 127)])
      .filter(([position, score]) => score >= floor + rises[position]));
    const pairs = ({ positions, scores }) => positions.map((position, at) => [position, Math.min(scores[at], 127)]);
    for (const compares of [false, true]) t.deepEqual(found(compares).map(pairs), expected);
  }), runs(30));
});

testOnEachPath('the MSV score is the recurrence\'s, also where the best diagonal settles it', (t) => {
  const seen = new Set();
  forEachSequence(60, ({ loaded, symbols, span, target }) => {
    const { profile, length } = loaded.model;
    const diagonal = bestDiagonal(msvScores(profile), length, symbols);
    if (diagonal === 0) return;
    const expected = msvNats(msv(msvScores(profile), length, symbols, target.msvLeaveCost), target);
    seen.add(expected === Infinity ? 'overflow' : diagonal > target.msvLeaveCost + msvEntryCost(length) + 3);
    t.is(loaded.msvScore(span, target), expected);
    t.is(loaded.msvScore(span, target, diagonal), expected);
  });
  t.is(seen.size, 3);
});

test('a diagonal under the floor and the rise settles the MSV score, and that score fails', (t) => {
  const lengthUpTo = (max) => fc.oneof(fc.integer({ min: 1, max: 500 }), fc.integer({ min: 1, max }));
  const pvalues = fc.constantFrom(0.5, 0.02, 1e-4, 1e-12);
  fc.assert(fc.property(lengthUpTo(1e5), lengthUpTo(1e9), fc.integer({ min: -130, max: -20 }), pvalues, (
    nodes, length, tenths, pvalue,
  ) => {
    const [statistics, target] = [{ mu: tenths / 10, lambda: 0.71 }, lengthModel(length)];
    const toEnter = target.msvLeaveCost + msvEntryCost(nodes);
    const highestDropped = floorFor(nodes, gumbelScore(pvalue, statistics)) + riseFor(length) - 1;
    t.true(highestDropped <= toEnter + 3);
    const bits = toBits(msvNats(187 - toEnter + highestDropped, target), target.nullScore);
    t.true(1 - Math.exp(-Math.exp(-statistics.lambda * (bits - statistics.mu))) > pvalue);
  }), runs(500));
});

testOnEachPath('the Viterbi filter is the recurrence\'s, however long the deletions', (t) => {
  forEachSequence(60, ({ loaded, symbols, span, target }) => {
    const expected = viterbi(viterbiScores(loaded.model.profile), symbols, target.viterbiLeave);
    t.is(loaded.viterbiScore(span, target), viterbiNats(expected, target));
  });
});

testOnEachPath('the bound on the Viterbi filter is never under its score, and mostly within a bit of it', (t) => {
  const counts = { all: 0, tight: 0 };
  const targets = fc.constantFrom(1, 400, 1e5, 1e9);
  const stretches = fc.constantFrom(6, 14, 40);
  fc.assert(fc.property(modelShapes(2500), lengths(1), stretches, targets, (shape, sizes, stretch, size) => {
    const { parameters, batch } = specimen(shape, sizes, stretch);
    withBatch(batch, (space) => {
      const [loaded, target] = [new LoadedModel(space, new PreparedModel(parameters)), lengthModel(size)];
      for (const span of sizes.map((_, at) => space.spanAt(at))) {
        const score = loaded.viterbiScore(span, target);
        t.true(loaded.viterbiMayReach(span, target, score));
        if (score === Infinity || size === 1e9) continue;
        counts.all++;
        counts.tight += Number(!loaded.viterbiMayReach(span, target, score + Math.LN2));
      }
    });
  }), runs(150));
  t.true(counts.tight > 0.8 * counts.all, JSON.stringify(counts));
});

testOnEachPath('the bound gives each of many targets the answer that it gives it alone', (t) => {
  const seen = new Set();
  const sizes = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 2, maxLength: 9 });
  fc.assert(fc.property(modelShapes(300), sizes, (shape, lengths) => {
    const { parameters, batch } = specimen(shape, lengths, 40);
    withBatch(batch, (space) => {
      const loaded = new LoadedModel(space, new PreparedModel(parameters));
      const queries = lengths.map((length, at) => {
        const [span, target] = [space.spanAt(at), lengthModel(length)];
        return { span, target, nats: loaded.viterbiScore(span, target) + [0, 1, -3, 0.02][length % 4] };
      });
      const alone = queries.map(({ span, target, nats }) => loaded.viterbiMayReach(span, target, nats));
      for (const answer of alone) seen.add(answer);
      t.deepEqual(loaded.whichMayReach(queries), alone);
    });
  }), runs(60));
  t.is(seen.size, 2);
});

test('the rough bias score is within a tenth of the margin that the pipeline leaves it', (t) => {
  forEachSequence(40, ({ loaded, span, target }) => {
    const rough = loaded.roughBiasLogOdds(span, target);
    const margin = (span.length + 16) * (Math.abs(rough) + 8) * 2 ** -23;
    t.true(Math.abs(rough - biasLogOdds(loaded.model.bias, loaded.space.digitalResidues(span), target)) < margin / 10);
  });
});
