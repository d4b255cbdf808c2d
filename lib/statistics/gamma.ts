// The logarithm of the gamma function, and the chi-square tail (Abramowitz and Stegun 1964: 6.1.41, 6.5.29, 6.5.31).

const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);
const PRECISION = 1e-15;
const MOST_TERMS = 100_000;

function stirling(x: number): number {
  const inverse = 1 / x;
  const z = inverse * inverse;
  const series = inverse * (1 / 12 - z * (1 / 360 - z * (1 / 1260 - z * (1 / 1680 - z * (1 / 1188)))));
  return (x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI + series;
}

/** ln Γ(x) for x > 0, by Stirling's series once Γ(x + 1) = x Γ(x) has raised x to where it converges quickly. */
export function logGamma(x: number): number {
  if (x >= 12) return stirling(x);
  // The product x (x + 1) … (x + 11), with its factors paired from both ends.
  const pair = x * (x + 11);
  return stirling(x + 12) - Math.log(pair * (pair + 10) * (pair + 18) * (pair + 24) * (pair + 28) * (pair + 30));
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
