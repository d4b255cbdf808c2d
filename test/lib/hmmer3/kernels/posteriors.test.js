// The floating kernels must be close to their plain definitions, and the same to the bit at every width and in blocks.
import test from 'ava';
import fc from 'fast-check';
import { posteriorCode } from '#lib/alignment/posteriors';
import { scoreComposition } from '#lib/hmmer3/kernels/mean-odds';
import { PosteriorMatrix } from '#lib/hmmer3/kernels/posterior-matrix';
import { SAMPLED_PATHS, SEGMENT_BYTES } from '#lib/hmmer3/kernels/sampler';
import { withBatch } from '#lib/hmmer3/kernels/workspace';
import { lengthModel } from '#lib/hmmer3/scoring/length-model';
import { LoadedModel } from '#lib/hmmer3/scoring/loaded-model';
import { createOdds } from '#lib/hmmer3/scoring/odds';
import { forward, posteriors, sum } from '#lib/hmmer3/scoring/plain/forward';
import { optimalAccuracy, samplePath } from '#lib/hmmer3/scoring/plain/paths';
import { PreparedModel } from '#lib/hmmer3/scoring/prepared-model';
import { seededDraws } from '#lib/hmmer3/scoring/random';
import { testOnEachPath, withKernels } from '../../../helpers/kernel-paths.js';
import { modelShapes, runs, specimen } from '../../../helpers/random-hmmer3.js';

/** Single precision has errors of 6e-8 a step, and a path here has some hundreds of steps. */
const TOLERANCE = 1e-4;
/** Small enough for the blocks to be as short as they can. */
const TINY_BLOCKS = 1;

const CASES = fc.sample(fc.tuple(modelShapes(130), fc.integer({ min: 2, max: 110 })), runs(30))
  .map(([shape, length]) => specimen(shape, [length]));

function withModel({ parameters, batch, sequences: [symbols] }, work, blockBytes) {
  return withBatch(batch, (space) => {
    const loaded = new LoadedModel(space, new PreparedModel(parameters), blockBytes);
    loaded.loadFloats();
    const target = lengthModel(3 * symbols.length);
    return work({ loaded, space, symbols, target, span: space.spanAt(0), odds: createOdds(loaded.model.profile) });
  });
}

/** A matrix's posteriors, in the form that the plain definition gives. */
function readPosteriors(space, matrix, nodes) {
  const vectors = Math.ceil(nodes / 16);
  return Array.from({ length: matrix.blocks.count }, (_, block) => {
    matrix.load(block);
    return Array.from({ length: matrix.blocks.size(block) }, (_, row) => {
      const [begins, ends, inN, inJOrC] = space.floats.subarray(matrix.records / 4 + 4 * row);
      const cells = (offset) => Array.from({ length: matrix.cells ? nodes : 0 }, (_, node) =>
        space.floats[matrix.cells / 4 + 32 * (row * vectors + node % vectors) + offset + Math.floor(node / vectors)]);
      return { begins, ends, inN, inJOrC, matches: cells(0), inserts: cells(16) };
    });
  }).flat();
}

const numbersOf = (rows) => rows.flatMap((row) => Object.values(row).flat());
const farthest = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);

function decode({ loaded, space, span, target, odds }) {
  const [many, one] = ['multihit', 'unihit'].map((mode) => loaded.matrix(span, target, mode));
  return {
    scores: [many.score, one.score],
    multihit: readPosteriors(space, many, odds.length),
    unihit: readPosteriors(space, one, odds.length),
    path: loaded.align(one),
  };
}

test.serial('Forward, the posteriors and the alignment are those of the plain definitions', (t) => {
  for (const one of CASES) {
    withModel(one, (context) => {
      const { odds, symbols, target } = context;
      const { scores, multihit, unihit, path: aligned } = decode(context);
      const { probabilities, posteriors: codes, accuracy, ...path } = aligned;
      const totals = [target.multihit, target.unihit].map((flanks) =>
        Math.log(forward(odds, symbols, flanks).at(-1).C * flanks.leave));
      t.true(farthest(scores, totals) < TOLERANCE);
      const flanks = posteriors(odds, symbols, target.multihit).map((row) => ({ ...row, matches: [], inserts: [] }));
      t.true(farthest(numbersOf(multihit), numbersOf(flanks)) < TOLERANCE);
      t.true(farthest(numbersOf(unihit), numbersOf(posteriors(odds, symbols, target.unihit))) < TOLERANCE);

      // Rounding makes the ties, so the alignment is defined on the kernel's own posteriors.
      const { total, ...best } = optimalAccuracy(odds, unihit);
      t.deepEqual(path, best);
      const emitted = probabilities.subarray(path.sequenceFrom - 1, path.sequenceTo);
      t.is(codes.replaceAll('.', ''), String.fromCharCode(...emitted.map(posteriorCode)));
      t.is(codes.replace(/[^.]/g, 'x'), path.states.replace(/[MI]/g, 'x').replaceAll('D', '.'));
      t.is(accuracy, Math.fround(total / symbols.length));
      t.is(probabilities.reduce((soFar, probability) => Math.fround(soFar + probability)), total);
    });
  }
});

testOnEachPath('they are the same to the bit, whole or in blocks', async (t) => {
  const expected = await withKernels('wasm', () => CASES.map((one) => JSON.stringify(withModel(one, decode))));
  t.deepEqual(CASES.map((one) => JSON.stringify(withModel(one, decode))), expected);
  t.deepEqual(CASES.map((one) => JSON.stringify(withModel(one, decode, TINY_BLOCKS))), expected);
});

testOnEachPath('they are the same to the bit, alone or two at a time', (t) => {
  const sizes = fc.array(fc.integer({ min: 1, max: 110 }), { minLength: 2, maxLength: 5 });
  fc.assert(fc.property(modelShapes(130), sizes, fc.constantFrom(800, 2 ** 20), (shape, lengths, blockBytes) => {
    const decodeAll = (isPaired) => withModel(specimen(shape, lengths, 40), ({ loaded, space }) => {
      const all = lengths.map((length, at) => loaded.matrix(space.spanAt(at), lengthModel(length), 'multihit'));
      if (isPaired) PosteriorMatrix.forwardAll(all);
      const finite = all.filter(({ score }) => Number.isFinite(score));
      if (isPaired) PosteriorMatrix.backwardAll(finite);
      return JSON.stringify(finite.map((matrix) => [matrix.score, readPosteriors(space, matrix, shape.length)]));
    }, blockBytes);
    t.is(decodeAll(true), decodeAll(false));
  }), runs(25));
});

const oddsAt = ({ floats }, scores, { length }) =>
  Array.from(floats.subarray(scores / 4, scores / 4 + length), Math.exp);

function sample({ loaded, space, span, target }) {
  const scores = space.allocate(4 * span.length);
  const { start, end } = loaded.sample(span, target, 7, scores);
  const segments = Array.from({ length: (end - start) / SEGMENT_BYTES }, (_, at) => {
    const [path, from, to, firstNode, lastNode] = space.words.subarray((start + SEGMENT_BYTES * at) / 4);
    return { path, from, to, firstNode, lastNode };
  });
  return { segments, meanRatios: oddsAt(space, scores, span) };
}

function meanOdds({ alphabet: { members }, length, match }, node, symbol) {
  const odds = members[symbol].map((member) => match[member * length + node]);
  return odds.length > 0 ? sum(odds) / odds.length : 1;
}

test.serial('a domain\'s composition is the mean of the odds of the states that it is expected to use', (t) => {
  for (const one of CASES) {
    withModel(one, ({ loaded, space, span, target, odds, symbols }) => {
      const rows = posteriors(odds, symbols, target.unihit);
      const uses = rows[0].matches.map((_, node) => sum(rows.map(({ matches }) => matches[node])) / rows.length);
      const expected = symbols.map((symbol) =>
        1 + sum(uses.map((use, node) => use * (meanOdds(odds, node, symbol) - 1))));
      const scores = scoreComposition(space, loaded.matrix(span, target, 'unihit'), span, loaded.tables);
      t.true(farthest(expected, oddsAt(space, scores, span)) < TOLERANCE);
    }, TINY_BLOCKS);
  }
});

test.serial('sampling gives the plain definition\'s paths and ratios, whole or in blocks', (t) => {
  // A draw within rounding of a boundary may go either way, and then so do all later paths.
  let agreeing = 0;
  for (const one of CASES) {
    const { segments, meanRatios } = withModel(one, sample);
    t.deepEqual(withModel(one, sample, TINY_BLOCKS), { segments, meanRatios });

    const { odds, symbols, target } = withModel(one, (context) => context);
    const [rows, draw] = [forward(odds, symbols, target.multihit), seededDraws(7)];
    const ratios = symbols.map(() => 1);
    const expected = Array.from({ length: SAMPLED_PATHS }, (_, path) =>
      samplePath(odds, rows, target.multihit, draw).map(({ nodes, ...segment }) => {
        for (let at = segment.from; at < segment.to; at++) {
          const ratio = sum(nodes.map((node) => meanOdds(odds, node, symbols[at]))) / nodes.length;
          ratios[at] += (ratio - 1) / SAMPLED_PATHS;
        }
        return { path, ...segment };
      })).flat();
    if (JSON.stringify(segments) !== JSON.stringify(expected)) continue;
    agreeing++;
    t.true(farthest(ratios, meanRatios) < TOLERANCE);
  }
  t.true(agreeing >= 0.95 * CASES.length, `${agreeing} of ${CASES.length} agree`);
});
