// The histogram of scores as HMMER 2 draws it, with the counts that a calibration expects and how well they fit.
import { fixed, general } from '../../base/numbers.js';
import { alignRight } from '../../base/text.js';
import type { Calibration } from '../../model/model.js';
import { chiSquareTail } from '../../statistics/gamma.js';
import { type BinRange, type Histogram, sortedBins, peakIndex, totalCount } from '../../statistics/histogram.js';
import { gumbelTail } from '../statistics/pvalue.js';

const { fround } = Math;

const BAR_WIDTH = 59;
/** A run of this many empty bins ends the rows; what lies beyond is summed in one. */
const GAP_THAT_ENDS = 3;
const LEAST_COUNT_TESTED = 5;

function bar(count: number, unit: number, expected = 0): string {
  const field = '='.repeat(Math.ceil(count / unit)).padEnd(BAR_WIDTH);
  if (expected < 1) return field;
  const mark = Math.min(BAR_WIDTH - 1, Math.floor(Math.trunc(fround(expected - 1)) / unit));
  return `${field.slice(0, mark)}*${field.slice(mark + 1)}`;
}

function chart(histogram: Histogram, expect?: (bin: number) => number): string {
  const heading = (unit: number): string =>
    `score    obs    exp  (one = represents ${unit} sequences)\n-----    ---    ---\n`;
  const bins = sortedBins(histogram);
  if (bins.length === 0) return heading(1);
  const peak = peakIndex(bins);
  let first = peak;
  let last = peak;
  while (first > 0 && bins[first][0] - bins[first - 1][0] <= GAP_THAT_ENDS) first--;
  while (last < bins.length - 1 && bins[last + 1][0] - bins[last][0] <= GAP_THAT_ENDS) last++;
  const below = totalCount(bins.slice(0, first + 1));
  const above = totalCount(bins.slice(last));
  const unit = Math.ceil(Math.max(bins[peak][1], below, above) / BAR_WIDTH);
  const tail = (label: string, count: number): string =>
    `${label} ${alignRight(count, 6)}      -|${bar(count, unit)}\n`;

  let text = heading(unit);
  for (let bin = bins[first][0]; bin <= bins[last][0]; bin++) {
    if (bin === bins[first][0] && first > 0) {
      text += tail(`<${alignRight(bin + 1, 4)}`, below);
    } else if (bin === bins[last][0] && last < bins.length - 1) {
      text += tail(`>${alignRight(bin, 4)}`, above);
    } else {
      const count = histogram.get(bin) ?? 0;
      const expected = expect?.(bin);
      const shown = expected === undefined ? '-' : Math.trunc(expected);
      text += `${alignRight(bin, 5)} ${alignRight(count, 6)} ${alignRight(shown, 6)}|${bar(count, unit, expected)}\n`;
    }
  }
  return text;
}

function goodnessOfFit(histogram: Histogram, expect: (bin: number) => number, fitted?: BinRange): string {
  let statistic = 0;
  let degreesOfFreedom = fitted ? -2 : -1;
  for (const [bin, count] of sortedBins(histogram)) {
    const expected = expect(bin);
    if (Math.min(count, expected) < LEAST_COUNT_TESTED || (fitted && (bin < fitted.from || bin > fitted.to))) continue;
    const difference = fround(count - expected);
    statistic = fround(statistic + fround(fround(difference * difference) / expected));
    degreesOfFreedom++;
  }
  const probability = degreesOfFreedom > 0 ? fround(chiSquareTail(statistic, degreesOfFreedom)) : 0;
  return `chi-sq statistic = ${alignRight(fixed(statistic, 4), 10)}\n`
    + `  P(chi-square)  = ${alignRight(general(probability, 4), 10)}\n`;
}

/**
 * The text from the `score obs exp` line to the last line about the fit.
 * Give `fitted` if the calibration was fitted to this very histogram.
 */
export function formatHistogram(histogram: Histogram, calibration?: Calibration, fitted?: BinRange): string {
  if (!calibration) return `${chart(histogram)}\n\n% No statistical fit available\n`;
  const total = totalCount([...histogram]);
  const expect = (bin: number): number =>
    fround(total * gumbelTail(bin, calibration) - total * gumbelTail(bin + 1, calibration));
  return `${chart(histogram, expect)}\n\n% Statistical details of theoretical EVD fit:\n`
    + `              mu = ${alignRight(fixed(calibration.mu, 4), 10)}\n`
    + `          lambda = ${alignRight(fixed(calibration.lambda, 4), 10)}\n`
    + goodnessOfFit(histogram, expect, fitted);
}
