import test from 'ava';
import fc from 'fast-check';
import { LogMatrix } from '#lib/hmmer3/aligning/log-matrix';
import { withBatch } from '#lib/hmmer3/kernels/workspace';
import { lengthModel } from '#lib/hmmer3/scoring/length-model';
import { createOdds } from '#lib/hmmer3/scoring/odds';
import { posteriors } from '#lib/hmmer3/scoring/plain/forward';
import { createProfile } from '#lib/hmmer3/scoring/profile';
import { modelShapes, runs, specimen } from '../../../helpers/random-hmmer3.js';

/** Each sum by the table is up to 0.0005 too high, and the errors of rival paths mostly cancel. */
const TOLERANCE = 0.01;

const CASES = fc.sample(fc.tuple(modelShapes(70), fc.integer({ min: 2, max: 80 })), runs(30))
  .map(([shape, length]) => specimen(shape, [length]));

/** For each residue: N, C, the matches and the inserts. The blocks are loaded last to first. */
function posteriorsInBlocks({ parameters, batch }, blockBytes) {
  return withBatch(batch, (space) => {
    const [profile, span] = [createProfile(parameters), space.spanAt(0)];
    const flanks = lengthModel(span.length).unihit;
    const matrix = new LogMatrix(space, span, { profile, flanks, insertsBlanks: true, blockBytes });
    const vectors = Math.ceil(profile.length / 16);
    const rows = [];
    for (let block = matrix.blocks.count - 1; block >= 0 && matrix.score > -Infinity; block--) {
      matrix.load(block);
      rows.unshift(...Array.from({ length: matrix.blocks.size(block) }, (_, row) => {
        const cells = (offset) => Array.from({ length: profile.length }, (_, node) =>
          space.floats[matrix.cells / 4 + 32 * (row * vectors + node % vectors) + offset + Math.floor(node / vectors)]);
        return [...space.floats.subarray(matrix.records / 4 + 4 * row).subarray(2, 4), ...cells(0), ...cells(16)];
      }));
    }
    return rows.flat();
  });
}

test('the posteriors are those of the plain definition', (t) => {
  for (const one of CASES) {
    const [symbols] = one.sequences;
    const expected = posteriors(createOdds(createProfile(one.parameters)), symbols, lengthModel(symbols.length).unihit)
      .flatMap(({ inN, inJOrC, matches, inserts }) => [inN, inJOrC, ...matches, ...inserts]);
    if (expected.some(Number.isNaN)) continue;
    const found = posteriorsInBlocks(one);
    t.true(expected.every((value, at) => Math.abs(value - found[at]) < TOLERANCE));
  }
});

test('blocks change no bit', (t) => {
  for (const one of CASES) t.deepEqual(posteriorsInBlocks(one, 1), posteriorsInBlocks(one));
});
