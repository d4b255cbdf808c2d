// Writes a model as a Gribskov profile (Gribskov et al. 1987), for GCG's and Compugen's search programs.
import { printable } from '../../base/text.js';
import { sum32 } from '../../model/arithmetic.js';
import { DD, DM, II, IM, MD, MI, MM, type Model, MOVES } from '../../model/model.js';
import { createProfile, type Profile } from './profile.js';

/** GCG's programs refuse a longer profile. */
export const LONGEST_GCG_PROFILE = 1000;
const LARGEST_VALUE = 9999;

const DIALECTS = {
  gcg: { captions: '  Gap   Len ..', penalties: 2, options: '-nonor -noave -gap=10 -len=1' },
  compugen: {
    captions: '  Gap   Len  QGap  Qlen ..',
    penalties: 4,
    options: '-model=xsw.model -nonor -noave -gapop=10 -gapext=1 -qgapop=10 -qgapext=1',
  },
};

/** A difference of two impossible scores is NaN. It is a penalty, for a gap that cannot be opened. */
function column(value: number): string {
  const clamped = Number.isNaN(value) ? LARGEST_VALUE : Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, value));
  return String(Math.trunc(clamped)).padStart(5);
}

/** To open and to extend an insertion, then a deletion, on the way into a node. */
function penalties({ transitions }: Profile, node: number): number[] {
  if (node === 0) return [100, 100, 100, 100];
  const move = transitions.subarray((node - 1) * MOVES);
  return [
    (move[MM] + move[II] - move[MI] - move[IM]) / 100, -move[II] / 10,
    (move[MM] + move[DD] - move[MD] - move[DM]) / 100, -move[DD] / 10,
  ];
}

/** How often each symbol occurred in the training sequences. */
function composition({ model, alphabet: { size, symbols } }: Profile): number[] {
  return [...symbols].map((_, symbol) => {
    const emissions = Array.from({ length: model.length }, (__, node) => model.match[node * size + symbol]);
    return symbol < size ? Math.fround(model.sequenceCount * sum32(emissions)) : 0;
  });
}

export function formatGcgProfile(model: Model, dialect: keyof typeof DIALECTS): string {
  const profile = createProfile(model);
  const { size, symbols } = profile.alphabet;
  const { captions, penalties: penaltyCount, options } = DIALECTS[dialect];
  const [magic, kind] = model.alphabet === 'amino' ? ['AA', 'Peptide'] : ['NA', 'Nucleotide'];
  // Two dots would end the heading.
  const title = printable([model.name, model.accession, model.description].join('|')).replace(/\.{2,}/g, '.');
  const lines = [
    `!!${magic}_PROFILE 1.0`,
    `(${kind}) HMMCONVERT v2.3.2 Length: ${model.length} ${title}`,
    '   Converted from a profile HMM by hmmstream. Its scores only approximate',
    '   those of the HMM in single-hit mode. Search it with these options:',
    `      ${options}`,
    '',
    `Cons${[...symbols].map((symbol) => `    ${symbol} `).join('')}${captions}`,
  ];
  for (let node = 0; node < model.length; node++) {
    const emissions = model.match.subarray(node * size, (node + 1) * size);
    const onward = node < model.length - 1 ? profile.transitions[node * MOVES + MM] : 0;
    const scores = Array.from(symbols, (_, symbol) => (profile.match[node * symbols.length + symbol] + onward) / 10);
    const values = [...scores, ...penalties(profile, node).slice(0, penaltyCount)];
    if (node > 0 && node % 10 === 0) lines.push(`! ${node + 1}`);
    lines.push(` ${symbols[emissions.indexOf(Math.max(...emissions))]}  ${values.map(column).join(' ')}`);
  }
  const counts = composition(profile).map((count) => `${String(Math.trunc(count)).padStart(5)} `);
  return `${lines.join('\n')}\n *  ${counts.join('')}\n`;
}
