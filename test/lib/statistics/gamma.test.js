import test from 'ava';
import { chiSquareTail, logGamma } from '#lib/statistics/gamma';
import { assertClose } from '../../helpers/alignments.js';

test('ln Γ gives factorials and √π', (t) => {
  assertClose(t, [0.5, 1, 5, 19].map(logGamma), [Math.sqrt(Math.PI), 1, 24, 6402373705728000].map(Math.log), 1e-12);
});

test('the chi-square tail matches its closed form for four degrees, and the tabulated 5% points', (t) => {
  const statistics = [0, 1, 5.9, 6.1, 200];
  assertClose(t, statistics.map((x) => chiSquareTail(x, 4) / (Math.exp(-x / 2) * (1 + x / 2))), [1, 1, 1, 1, 1], 1e-10);
  assertClose(t, [chiSquareTail(3.84146, 1), chiSquareTail(43.773, 30)], [0.05, 0.05]);
});
