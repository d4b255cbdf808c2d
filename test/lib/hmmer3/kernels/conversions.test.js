import test from 'ava';
import fc from 'fast-check';
import { logRatios, toOdds, toWords, weightedSum } from '#lib/hmmer3/kernels/conversions';
import { runs } from '../../../helpers/random-hmmer3.js';

const { fround } = Math;
const floats = (min, max, extra = {}) => fc.float32Array({ min, max, noNaN: true, ...extra });

test('logarithms of ratios come out by column', (t) => {
  fc.assert(fc.property(floats(0, 1, { minLength: 6, maxLength: 6 }), (values) => {
    const expected = [0, 2, 4, 1, 3, 5].map((at) => Math.log(values[at] / [0.25, 0.5][at % 2]));
    t.deepEqual(logRatios(values, [0.25, 0.5]), Float32Array.from(expected));
  }), runs(100));
});

test('a weighted sum rounds each product and each sum', (t) => {
  const weights = Float32Array.of(0.1, 0.2, 0.7);
  fc.assert(fc.property(floats(-9, 9, { minLength: 15, maxLength: 15 }), (table) => {
    const expected = [0, 1, 2, 3, 4].map((at) =>
      0 + fround(table[at] * weights[0]) + fround(table[10 + at] * weights[2]));
    t.deepEqual(weightedSum(table, 5, [0, 2], weights), Float32Array.from(expected));
  }), runs(100));
});

test('words round halves away from zero, and saturate', (t) => {
  const scores = Float32Array.of(0.25, -0.25, 0.75, -1.25, 0.24999998, 20_000, -20_000, -Infinity, 0);
  t.deepEqual([...toWords(scores, 2)], [1, -1, 2, -3, 0, 32_767, -32_768, -32_768, 0]);
});

test('odds are within two steps of single precision of the exponential, and 0 where that underflows', (t) => {
  fc.assert(fc.property(floats(-87, 10, { minLength: 1 }), (scores) => {
    t.true(toOdds(scores).every((odds, at) => Math.abs(odds / Math.exp(scores[at]) - 1) < 2 ** -22));
  }), runs(200));
  t.deepEqual([...toOdds(Float32Array.of(-Infinity, -88.4, 0))], [0, 0, 1]);
});
