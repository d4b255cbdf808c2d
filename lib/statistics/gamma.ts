// The logarithm of the gamma function, and the chi-square tail (Abramowitz and Stegun 1964: 6.1.41, 6.5.29, 6.5.31).

const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);
const PRECISION = 1e-15;
const MOST_TERMS = 100_000;

/**
 * The sum of ln Γ(x) over the first `count` values, all above 0. Γ(x + 1) = x Γ(x) raises each to where Stirling's
 * series converges quickly; the factors that this takes are multiplied up, to share one logarithm.
 */
export function sumOfLogGammas(values: Float64Array, count: number): number {
  let total = count * HALF_LOG_TWO_PI;
  let factors = 1;
  for (let index = 0; index < count; index++) {
    let x = values[index];
    if (x < 12) {
      // x (x + 1) … (x + 11), paired from both ends.
      const pair = x * (x + 11);
      factors *= pair * (pair + 10) * (pair + 18) * (pair + 24) * (pair + 28) * (pair + 30);
      x += 12;
    }
    if (factors > 1e200 || factors < 1e-50) {
      total -= Math.log(factors);
      factors = 1;
    }
    const inverse = 1 / x;
    const z = inverse * inverse;
    const series = inverse * (1 / 12 - z * (1 / 360 - z * (1 / 1260 - z * (1 / 1680 - z * (1 / 1188)))));
    total += (x - 0.5) * Math.log(x) - x + series;
  }
  return total - Math.log(factors);
}

const single = new Float64Array(1);

/** ln Γ(x) for x > 0. */
export function logGamma(x: number): number {
  single[0] = x;
  return sumOfLogGammas(single, 1);
}

function lowerSeries(a: number, x: number): number {
  let sum = 0;
  for (let n = 1, term = 1 / a; term > sum * PRECISION; term *= x / (a + n++)) sum += term;
  return sum;
}

/** The continued fraction of the upper incomplete gamma function, by Lentz's method. */
function upperFraction(a: number, x: number): number {
  let numerators = Infinity;
  let denominators = 1 / (x + 1 - a);
  let value = denominators;
  for (let n = 1, change = 0; n < MOST_TERMS && Math.abs(change - 1) > PRECISION; n++) {
    const top = n * (a - n);
    const bottom = x + 2 * n + 1 - a;
    denominators = 1 / (bottom + top * denominators);
    numerators = bottom + top / numerators;
    value *= change = numerators * denominators;
  }
  return value;
}

/** The probability that a chi-square variable exceeds `statistic`. */
export function chiSquareTail(statistic: number, degreesOfFreedom: number): number {
  const a = degreesOfFreedom / 2;
  const x = statistic / 2;
  const scale = Math.exp(a * Math.log(x) - x - logGamma(a));
  return x < a + 1 ? 1 - scale * lowerSeries(a, x) : scale * upperFraction(a, x);
}
