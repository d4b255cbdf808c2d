import test from 'ava';
import fc from 'fast-check';
import { toOdds, withScratch } from '#lib/hmmer3/kernels/conversions';
import { putMatchScores } from '#lib/hmmer3/scoring/profile';
import { HMMER3_ALPHABETS } from '#lib/sequences/hmmer3-alphabets';
import { runs } from '../../../helpers/random-hmmer3.js';

const { fround } = Math;
const floats = (min, max, extra = {}) => fc.float32Array({ min, max, noNaN: true, ...extra });

test('a match score is its log-odds to the last bit; a degenerate one rounds each product and sum', (t) => {
  const { amino } = HMMER3_ALPHABETS;
  const { background, members } = amino;
  const nodes = 25;
  const probabilities = fc.oneof(fc.float({ min: 0, max: 1, noNaN: true }), fc.nat(2 ** 24).map((at) => at / 2 ** 24));
  fc.assert(fc.property(fc.array(probabilities, { minLength: 20 * nodes, maxLength: 20 * nodes }), (emissions) => {
    const own = (node, symbol) => fround(Math.log(emissions[20 * node + symbol] / background[symbol]));
    const total = (terms) => terms.reduce((sum, term) => fround(sum + fround(term)), 0);
    const mean = (node, symbols) =>
      total(symbols.map((one) => own(node, one) * background[one])) / total(symbols.map((one) => background[one]));
    const expected = members.flatMap((symbols, symbol) => Array.from({ length: nodes }, (_, node) =>
      (symbol < 20 ? own(node, symbol) : symbols.length > 0 ? mean(node, symbols) : -Infinity)));
    withScratch((scratch) => {
      const scores = scratch.allocate(4 * expected.length);
      putMatchScores(scratch, scores, amino, Float32Array.from(emissions));
      t.deepEqual(new Float32Array(scratch.copy(scores, 4 * expected.length)), Float32Array.from(expected));
    });
  }), runs(100));
});

test('words round halves away from zero, and saturate', (t) => {
  const scores = Float32Array.of(0.25, -0.25, 0.75, -1.25, 0.24999998, 20_000, -20_000, -Infinity, 0);
  const words = new Int16Array(withScratch((space) => space.copy(space.placeWords(scores, 2), 2 * scores.length)));
  t.deepEqual([...words], [1, -1, 2, -3, 0, 32_767, -32_768, -32_768, 0]);
});

test('odds are within two steps of single precision of the exponential, and 0 where that underflows', (t) => {
  fc.assert(fc.property(floats(-87, 10, { minLength: 1 }), (scores) => {
    t.true(toOdds(scores).every((odds, at) => Math.abs(odds / Math.exp(scores[at]) - 1) < 2 ** -22));
  }), runs(200));
  t.deepEqual([...toOdds(Float32Array.of(-Infinity, -88.4, 0))], [0, 0, 1]);
});
