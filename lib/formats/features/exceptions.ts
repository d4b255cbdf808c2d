// The codons that /transl_except gives another meaning, as in (pos:complement(4..6),aa:Sec).
import type { Span } from '../../sequences/batch.js';
import { firstBase, spanLength } from '../../sequences/origin.js';
import { parseLocation } from './location.js';

type Exception = [index: number, residue: number];

const RESIDUES = new Map(Object.entries({
  ala: 'A', arg: 'R', asn: 'N', asp: 'D', cys: 'C', gln: 'Q', glu: 'E', gly: 'G', his: 'H', ile: 'I', leu: 'L',
  lys: 'K', met: 'M', phe: 'F', pro: 'P', ser: 'S', thr: 'T', trp: 'W', tyr: 'Y', val: 'V',
  sec: 'U', pyl: 'O', asx: 'B', glx: 'Z', xle: 'J', xaa: 'X', other: 'X', term: '*',
}));

/** The codon, counted from 0, that starts where `codon` does. */
function codonIndex(codon: Span, spans: readonly Span[]): number | undefined {
  const base = firstBase(codon);
  let passed = 0;
  for (const span of spans) {
    const offset = passed + Math.abs(base - firstBase(span));
    if (span.from <= base && base <= span.to && offset % 3 === 0 && span.strand === codon.strand) return offset / 3;
    passed += spanLength(span);
  }
  return undefined;
}

/** For each exception in the text, its codon's index and its residue; or undefined if it names none of `spans`. */
export function codonExceptions(text: string, spans: readonly Span[]): (Exception | undefined)[] {
  return text.replace(/\s/g, '').split(/(?=\(pos:)/).filter(Boolean).map((exception) => {
    const [, location = '', name = ''] = /pos:(.*),aa:(\w+)/.exec(exception) ?? [];
    const [[codon] = [], residue] = [parseLocation(location), RESIDUES.get(name.toLowerCase())];
    if (!codon || !residue) return undefined;
    // Some writers leave out complement().
    const index = codonIndex(codon, spans) ?? codonIndex({ ...codon, strand: '-' }, spans);
    return index === undefined ? undefined : [index, residue.charCodeAt(0)];
  });
}
