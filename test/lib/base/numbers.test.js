// Expected values are those of C's printf.
import test from 'ava';
import { fixed, general } from '#lib/base/numbers';

test('%f rounds ties to even and keeps the sign of zero', (t) => {
  const cases = [
    [12.25, 1, '12.2'], [12.75, 1, '12.8'], [0.35, 1, '0.3'], [-0.04, 1, '-0.0'], [2.5, 0, '2'], [9.5, 0, '10'],
  ];
  for (const [value, decimals, expected] of cases) t.is(fixed(value, decimals), expected);
});

test('%g drops zeros, and takes an exponent by the rounded value', (t) => {
  const cases = [
    [0, '0'], [0.00083, '0.00083'], [4.3e-8, '4.3e-08'], [10, '10'], [99.6, '1e+02'], [0.0000999, '0.0001'],
    [0.125, '0.12'], [0.375, '0.38'], [125, '1.2e+02'], [98.5, '98'], [1.5e-164, '1.5e-164'], [5e-324, '4.9e-324'],
  ];
  for (const [value, expected] of cases) t.is(general(value, 2), expected);
});
