// Changes to the text of sequences and rows that keep its case, as Easel's programs make them.
import { HmmstreamError } from '../base/errors.js';

const bothCases = (letters: string): string => letters + letters.toLowerCase();

/** Each character of `from` becomes its partner in `to`. */
export type Substitution = readonly [from: string, to: string];

export const SUBSTITUTIONS = {
  lowerCase: ['ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz'],
  upperCase: ['abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'],
  toRna: ['Tt', 'Uu'],
  toDna: ['Uu', 'Tt'],
  ambiguousToN: [bothCases('RYMKSWHBVD'), bothCases('NNNNNNNNNN')],
  xToN: ['Xx', 'Nn'],
} satisfies Record<string, Substitution>;

/** Returns the function that makes the substitutions in turn, on ASCII text. */
export function substituting(substitutions: readonly Substitution[]): (text: string) => string {
  const table = Uint8Array.from({ length: 256 }, (_, code) => substitutions
    .reduce((character, [from, to]) => to[from.indexOf(character)] ?? character, String.fromCharCode(code))
    .charCodeAt(0));
  return (text) => {
    if (substitutions.length === 0) return text;
    const bytes = Buffer.from(text, 'latin1');
    for (let at = 0; at < bytes.length; at++) bytes[at] = table[bytes[at]];
    return bytes.toString('latin1');
  };
}

const complement = substituting([[bothCases('ACGTURYMKHDBV'), bothCases('TGCAAYRKMDHVB')]]);

export function reverseComplementText(bases: string, record: string): string {
  const [other] = /[^ACGTURYMKHDBVSWNX*]/i.exec(bases) ?? [];
  if (other) throw new HmmstreamError('format', `"${other}" is no base, so there is no reverse complement`, { record });
  return Buffer.from(complement(bases), 'latin1').reverse().toString('latin1');
}
