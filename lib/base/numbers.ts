// C's printf conversions. They round the exact binary value, ties to even, where JavaScript rounds ties up.

function nonFinite(value: number): string {
  return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
}

const LEAST_POWER = -400;
const powers = new Float64Array(-2 * LEAST_POWER);

/** Each is worked out once, since that takes longer than all the rest of a conversion. */
const tenTo = (exponent: number): number => powers[exponent - LEAST_POWER] ||= 10 ** exponent;

const sign = (value: number): string => (value < 0 || Object.is(value, -0) ? '-' : '');

/** Given a rounded numeral and the same value with many more digits, undoes a tie that went up to an odd digit. */
function breakTie(rounded: string, precise: string): string {
  const isTie = /^\.?50*$/.test(precise.slice(rounded.length));
  const truncated = precise.slice(0, rounded.length);
  return isTie && Number(truncated.at(-1)) % 2 === 0 ? truncated : rounded;
}

/**
 * The nearest whole number to a value that has been scaled, with errors in its last bits; undefined if those could
 * decide. It spares most numbers JavaScript's exact conversions, which are several times slower.
 */
function plainlyNearest(scaled: number): number | undefined {
  const nearest = Math.round(scaled);
  return scaled < 1e9 && Math.abs(scaled - nearest) < 0.49999 ? nearest : undefined;
}

/** `%.Nf`. */
export function fixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const magnitude = Math.abs(value);
  const nearest = plainlyNearest(magnitude * tenTo(decimals));
  if (nearest !== undefined && decimals > 0) {
    const units = nearest / tenTo(decimals) | 0;
    const rest = String(nearest - units * tenTo(decimals) | 0);
    return `${sign(value)}${units}.${decimals > 1 ? rest.padStart(decimals, '0') : rest}`;
  }
  const rounded = magnitude.toFixed(decimals);
  const mayTie = Number.isInteger(magnitude * 2 ** (decimals + 1));
  return sign(value) + (mayTie ? breakTie(rounded, magnitude.toFixed(decimals + 1)) : rounded);
}

/** A magnitude rounded to `precision` digits, as those digits and the power of ten of the first. */
function significantDigits(magnitude: number, precision: number): Record<'digits' | 'exponent', number> {
  const guess = Math.floor(Math.log10(magnitude));
  const nearest = magnitude > 1e-300 ? plainlyNearest(magnitude / tenTo(guess - precision + 1)) : undefined;
  if (nearest !== undefined && nearest >= tenTo(precision - 1) && nearest < tenTo(precision)) {
    return { digits: nearest, exponent: guess };
  }
  const [rounded, power] = magnitude.toExponential(precision - 1).split('e');
  const mayTie = Number.isInteger(magnitude * 2 ** 30);
  const mantissa = mayTie ? breakTie(rounded, magnitude.toExponential(60).split('e')[0]) : rounded;
  return { digits: Number(mantissa.replace('.', '')), exponent: Number(power) };
}

/** `%.Ng`. */
export function general(value: number, precision: number): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const { digits, exponent } = significantDigits(Math.abs(value), precision);
  if (exponent >= -4 && exponent < precision) return `${sign(value)}${digits / tenTo(precision - 1 - exponent)}`;
  const power = `${exponent < 0 ? 'e-' : 'e+'}${Math.abs(exponent) < 10 ? '0' : ''}${Math.abs(exponent) | 0}`;
  return `${sign(value)}${digits / tenTo(precision - 1)}${power}`;
}
