// C's printf conversions. They round the exact binary value, ties to even, where JavaScript rounds ties up.

function nonFinite(value: number): string {
  return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
}

const sign = (value: number): string => (value < 0 || Object.is(value, -0) ? '-' : '');

/** Given a rounded numeral and the same value with many more digits, undoes a tie that went up to an odd digit. */
function breakTie(rounded: string, precise: string): string {
  const isTie = /^\.?50*$/.test(precise.slice(rounded.length));
  const truncated = precise.slice(0, rounded.length);
  return isTie && Number(truncated.at(-1)) % 2 === 0 ? truncated : rounded;
}

/** `%.Nf`. */
export function fixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const magnitude = Math.abs(value);
  const rounded = magnitude.toFixed(decimals);
  const mayTie = Number.isInteger(magnitude * 2 ** (decimals + 1));
  return sign(value) + (mayTie ? breakTie(rounded, magnitude.toFixed(decimals + 1)) : rounded);
}

/** `%.Ng`. */
export function general(value: number, precision: number): string {
  if (!Number.isFinite(value)) return nonFinite(value);
  const magnitude = Math.abs(value);
  const [rounded, power] = magnitude.toExponential(precision - 1).split('e');
  const mayTie = Number.isInteger(magnitude * 2 ** 30);
  const mantissa = mayTie ? breakTie(rounded, magnitude.toExponential(60).split('e')[0]) : rounded;
  const exponent = Number(power);
  if (exponent >= -4 && exponent < precision) return sign(value) + String(Number(`${mantissa}e${power}`));
  return `${sign(value)}${Number(mantissa)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}
