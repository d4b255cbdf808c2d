import test from 'ava';
import { formatHistogram } from '#lib/hmmer2/report/histogram';
import { fixed } from '#lib/base/numbers';
import { fitGumbel } from '#lib/hmmer2/statistics/gumbel-fit';

// The counts and the expected text are from hmm2calibrate --seed 1 --num 600 --fixed 12 --histfile on helix.hmm.
const COUNTS = [1, 2, 2, 9, 24, 43, 53, 58, 81, 69, 42, 47, 47, 35, 33, 14, 8, 11, 11, 6, 2, 1, 0, 0, 1];
const from = (lowest) => new Map(COUNTS.map((count, index) => [lowest + index, count]).filter(([, count]) => count));
const linesOf = (text) => text.split('\n').map((line) => line.trimEnd());

test('the fit is HMMER 2\'s', (t) => {
  const { mu, lambda } = fitGumbel(from(-24)).calibration;
  t.deepEqual([fixed(mu, 6), fixed(lambda, 6)], ['-15.593599', '0.341878']);
});

test('the fit moves with the scores, however low they are', (t) => {
  const { mu, lambda } = fitGumbel(from(-9024)).calibration;
  t.deepEqual([fixed(mu, 2), fixed(lambda, 3)], ['-9015.59', '0.342']);
});

test('too few scores cannot be fitted', (t) => {
  t.throws(() => fitGumbel(new Map([[1, 500], [2, 100]]), 'zinc'), { message: /^zinc: .*--num/ });
});

test('bars show the observed counts, and stars the expected ones', (t) => {
  const { calibration, fitted } = fitGumbel(from(-24));
  const lines = linesOf(formatHistogram(from(-24), calibration, fitted));
  t.is(lines[0], 'score    obs    exp  (one = represents 2 sequences)');
  t.deepEqual([lines[5], lines[8], lines[24]], [
    '  -21      9      5|==*==', '  -18     53     57|=========================== *', '   -2      0      1|*',
  ]);
  t.deepEqual(lines.slice(-5, -2), [
    '              mu =   -15.5936', '          lambda =     0.3419', 'chi-sq statistic =    19.6110',
  ]);
  // The eleven bins from −16 to −6 qualify. With nine degrees of freedom, tables put 2% of χ² above 19.68.
  t.regex(lines.at(-2), /P\(chi-square\) {2}= +0\.020\d+$/);
});

test('bins beyond three empty ones are summed in one row', (t) => {
  t.deepEqual(linesOf(formatHistogram(new Map([[-9, 1], [0, 2], [1, 5], [3, 1], [7, 1]]))).slice(2), [
    '<   1      3      -|===', '    1      5      -|=====', '    2      0      -|', '>   3      2      -|==',
    '', '', '% No statistical fit available', '',
  ]);
});
