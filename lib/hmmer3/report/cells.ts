// The cells that HMMER 3's rows are made of.
import { fixed, general } from '../../base/numbers.js';
import type { Hit } from '../../results/records.js';

export const whole = (value: number, width: number): string => String(value).padStart(width);
export const evalueCell = (value: number): string => general(value, 2).padStart(9);
export const scoreCell = (bits: number): string => fixed(bits, 1).padStart(6);
/** A bias, or an expected number of domains. */
export const smallCell = (value = 0): string => fixed(value, 1).padStart(5);

/** An E-value, a score and its bias. */
export function significance({ evalue, score, null2 }: { evalue: number; score: number; null2?: number }): string {
  return `${evalueCell(evalue)} ${scoreCell(score)} ${smallCell(null2)}`;
}

/** How many of a hit's domains are included, reported or not. */
export function includedCount({ domains, includedDomains }: Hit): number {
  return (includedDomains ?? domains.filter(({ included }) => included)).length;
}
