// A domain as rows of text: the model's consensus, the sequence, what they have in common, and how sure each step is.
import { printable } from '../../base/text.js';
import { asHmmer3 } from '../../model/hmmer3-view.js';
import type { Model } from '../../model/model.js';
import { annotationRow } from '../../results/annotation-row.js';
import type { ShownDomain } from '../../results/engine.js';
import type { AlignmentRows } from '../../results/records.js';
import { HMMER3_ALPHABETS, type Hmmer3Alphabet } from '../../sequences/hmmer3-alphabets.js';

const [SPACE, PLUS, DOT, DASH, LETTER_A, LETTER_Z] = Buffer.from(' +.-AZ');
const LOWER_CASE = 0x20;

/** Whether the symbol's score at the node is above 0. A degenerate one has the weighted mean of its members' scores. */
function isFavoured(match: Float32Array, node: number, symbol: number, alphabet: Hmmer3Alphabet): boolean {
  const { size, members, background } = alphabet;
  if (symbol < size) return match[node * size + symbol] > background[symbol];
  const weighted = (member: number): number =>
    background[member] * Math.log(match[node * size + member] / background[member]);
  return members[symbol].reduce((sum, member) => sum + weighted(member), 0) > 0;
}

export function alignmentRows(model: Model, domain: ShownDomain): AlignmentRows {
  const { structure, reference, hmmer3: { match, consensus, alphabet: name } } = asHmmer3(model);
  const alphabet = HMMER3_ALPHABETS[name];
  const { states, residues, posteriors } = domain;
  const width = states.length;
  const rows = Buffer.allocUnsafe(3 * width);

  for (let step = 0, node = domain.modelFrom - 2, emitted = 0; step < width; step++) {
    const state = states[step];
    if (state !== 'I') node++;
    const residue = state === 'D' ? DASH : residues.charCodeAt(emitted++);
    const letter = consensus.charCodeAt(node);
    const symbol = alphabet.codes[residue];
    rows[step] = state === 'I' ? DOT : letter;
    if (state !== 'M') rows[width + step] = SPACE;
    else if (symbol === alphabet.codes[letter]) rows[width + step] = letter;
    else rows[width + step] = isFavoured(match, node, symbol, alphabet) ? PLUS : SPACE;
    const isLetter = residue >= LETTER_A && residue <= LETTER_Z;
    rows[2 * width + step] = state === 'I' && isLetter ? residue | LOWER_CASE : residue;
  }
  const text = printable(rows.toString('latin1'));
  return {
    model: text.slice(0, width),
    match: text.slice(width, 2 * width),
    sequence: text.slice(2 * width),
    ...(structure !== undefined && { structure: annotationRow(structure, domain, '.') }),
    ...(reference !== undefined && { reference: annotationRow(reference, domain, '.') }),
    posteriors,
  };
}
