// The pipeline's shortcuts must give what its plain path gives.
import test from 'ava';
import fc from 'fast-check';
import { Press } from '#lib/hmmer3/pressing/press';
import { finalScores, highestScore } from '#lib/hmmer3/scoring/final-scores';
import { lengthModel } from '#lib/hmmer3/scoring/length-model';
import { createPipeline } from '#lib/hmmer3/scoring/pipeline';
import { testOnEachPath } from '../../helpers/kernel-paths.js';
import { modelShapes, randomParameters, runs, specimen } from '../../helpers/random-hmmer3.js';

const FILTERS = { msv: 0.02, viterbi: 0.001, forward: 0.00001, bias: true };
const LAMBDA = Math.fround(0.7);
const STATISTICS = {
  msv: { mu: -9, lambda: LAMBDA }, viterbi: { mu: -10, lambda: LAMBDA }, forward: { mu: -4, lambda: LAMBDA },
};

function modelOf(parameters, at) {
  const length = parameters.transitions.length / 7 - 1;
  const insert = new Float32Array(parameters.match.length / length * (length + 1));
  const hmmer3 = { ...parameters, insert, consensus: 'a'.repeat(length), statistics: STATISTICS, cutoffs: {} };
  return { name: `model${at}`, length, commands: [], hmmer3 };
}

const settingsFor = (thresholds = {}) =>
  ({ search: { groupBy: 'sequence', thresholds, filters: FILTERS }, samplingSeed: 42 });
const indexesOf = ({ offsets }) => Float64Array.from(offsets.subarray(1).keys());

testOnEachPath('lazy profiles find what loaded ones do, before and after strips, and most are never read', (t) => {
  const sizes = fc.array(fc.integer({ min: 0, max: 300 }), { minLength: 1, maxLength: 6 });
  let [hits, unread] = [0, 0];
  const otherShapes = fc.array(modelShapes(300), { maxLength: 5 });
  fc.assert(fc.property(modelShapes(200), otherShapes, sizes, (shape, others, lengths) => {
    const { parameters, batch } = specimen(shape, lengths, 80);
    const models = [...others.map((other) => randomParameters({ ...other, alphabet: shape.alphabet })), parameters]
      .map(modelOf);
    const press = new Press();
    const [read, loaded] = [new Set(), []];
    const lazy = {
      filterRecords: Buffer.concat(models.map((model) => press.add(model)[1])),
      core: (member) => read.add(member) && models[member].hmmer3,
      model(member, offset) {
        t.is(offset, press.entries[member].offset);
        return loaded.push(member) && models[member];
      },
    };
    const block = { firstModelIndex: 3, settings: settingsFor() };
    const expected = createPipeline({ ...block, models })(batch, indexesOf(batch));
    const pipeline = createPipeline({ ...block, models: [], lazy });
    for (const next of [batch, specimen(shape, [2600]).batch, batch]) {
      const found = pipeline(next, indexesOf(next));
      if (next === batch) t.deepEqual(found, expected);
    }
    t.is(new Set(loaded).size, loaded.length);
    hits += expected.comparisons.length;
    unread += models.length - read.size;
  }), runs(20));
  t.true(hits > 3 && unread > 3, `${hits} hits, ${unread} unread`);
});

test('a block that is not whole records is refused', (t) => {
  const [, record] = new Press().add(modelOf(randomParameters({ seed: 1, length: 9, alphabet: 'amino', gaps: 1 })));
  for (const filterRecords of [record.subarray(0, -1), record.subarray(0, 9), record.subarray(1)]) {
    const block = { models: [], lazy: { filterRecords }, settings: settingsFor() };
    t.throws(() => createPipeline(block), { message: /damaged/ });
  }
});

const NO_FILTERS = { msv: 1, viterbi: 1, forward: 1, bias: false };

/** Calls `check` with a function that searches a specimen, and with all that a search without any limit finds. */
function forEachSearch(count, check) {
  const sizes = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 4, maxLength: 8 });
  fc.assert(fc.property(modelShapes(90), sizes, fc.constantFrom(14, 60), (shape, lengths, stretch) => {
    const { parameters, batch } = specimen(shape, lengths, stretch);
    const search = (score, needs) => {
      const settings = {
        search: { groupBy: 'model', thresholds: { score }, filters: NO_FILTERS }, samplingSeed: 42, needs,
      };
      return createPipeline({ models: [modelOf(parameters)], firstModelIndex: 0, settings })(batch, indexesOf(batch));
    };
    const all = search(-1e9);
    const scored = all.comparisons.map(({ position, result }) => {
      const { score: corrected } = finalScores(result.domains, result.raw, lengths[position], true);
      return { ...result, corrected, target: lengthModel(lengths[position]) };
    });
    check({ search, all, scored });
  }), runs(count));
}

test.serial('a sum over envelopes may beat the whole target, but without overlaps never by the margin', (t) => {
  let beaten = 0;
  forEachSearch(150, ({ scored }) => {
    for (const { score, corrected, counts, raw: [[forward]], target } of scored) {
      if (counts.overlaps === 0) t.true(Math.max(score, corrected) < highestScore(forward, target));
      beaten += Number(score > (forward - target.nullScore) / Math.LN2 + 0.1);
    }
  });
  t.true(beaten > 0);
});

test.serial('a limit leaves the comparisons that reach it, by either score or by the one that is needed', (t) => {
  forEachSearch(25, ({ search, all, scored }) => {
    for (const limit of scored.slice(0, 3).flatMap(({ score, corrected }) => [score, corrected])) {
      for (const corrects of [undefined, true, false]) {
        const kinds = corrects === undefined ? ['score', 'corrected'] : [corrects ? 'corrected' : 'score'];
        const comparisons = all.comparisons.filter((_, at) => kinds.some((kind) => scored[at][kind] >= limit));
        t.deepEqual(search(limit, { corrects }), { ...all, comparisons });
      }
    }
  });
});

test.serial('where no alignments are needed, only their text is left out', (t) => {
  forEachSearch(10, ({ search, all }) => {
    for (const domain of all.comparisons.flatMap(({ result }) => result.domains)) {
      t.not(domain.states, '');
      Object.assign(domain, { states: '', residues: '', posteriors: '' });
    }
    t.deepEqual(search(-1e9, { alignments: false }), all);
  });
});
