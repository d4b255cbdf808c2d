// A domain as rows of text: the model's consensus, the sequence, what they have in common, and how sure each step is.
import { printable } from '../../base/text.js';
import { asHmmer3 } from '../../model/hmmer3-view.js';
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import type { Model } from '../../model/model.js';
import { annotationRow } from '../../results/annotation-row.js';
import type { ShownDomain } from '../../results/engine.js';
import type { AlignmentRows } from '../../results/records.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';

const [SPACE, PLUS, DOT, DASH, LETTER_A, LETTER_Z, INSERT, DELETE] = Buffer.from(' +.-AZID');
const LOWER_CASE = 0x20;

/** Whether a degenerate symbol's score at a node, the weighted mean of its members' scores, is above 0. */
function favoursDegenerate(
  alphabet: Hmmer3Parameters['alphabet'], match: Float32Array, background: ArrayLike<number>, node: number,
  symbol: number,
): boolean {
  const { size, members } = HMMER3_ALPHABETS[alphabet];
  const weighted = (member: number): number =>
    background[member] * Math.log(match[node * size + member] / background[member]);
  return members[symbol].reduce((sum, member) => sum + weighted(member), 0) > 0;
}

/** The model's, the middle and the sequence's row, end to end. */
function threeRows(parameters: Hmmer3Parameters, domain: ShownDomain): string {
  const { match, consensus } = parameters;
  const { size, codes, background: usual } = HMMER3_ALPHABETS[parameters.alphabet];
  const { states, residues, modelFrom, background = usual } = domain;
  // Against a domain's own background, a masked node favours nothing.
  const mask = domain.background && parameters.mask;
  const width = states.length;
  const rows = Buffer.allocUnsafe(3 * width);
  for (let step = 0, node = modelFrom - 2, emitted = 0; step < width; step++) {
    const state = states.charCodeAt(step);
    const residue = state === DELETE ? DASH : residues.charCodeAt(emitted++);
    const letter = state === INSERT ? DOT : consensus.charCodeAt(++node);
    const isLowered = state === INSERT && residue >= LETTER_A && residue <= LETTER_Z;
    rows[step] = letter;
    rows[2 * width + step] = isLowered ? residue | LOWER_CASE : residue;
    rows[width + step] = SPACE;
    if (state === INSERT || state === DELETE) continue;
    const symbol = codes[residue];
    const isFavoured = symbol < size
      ? match[node * size + symbol] > background[symbol]
      : favoursDegenerate(parameters.alphabet, match, background, node, symbol);
    // Sums, since branches here would be mispredicted half the time.
    const mark = mask?.[node] === 'm' ? SPACE : SPACE + (PLUS - SPACE) * +isFavoured;
    rows[width + step] = mark + (letter - mark) * +(symbol === codes[letter]);
  }
  return printable(rows.toString('latin1'));
}

export function alignmentRows(model: Model, domain: ShownDomain): AlignmentRows {
  const { structure, reference, hmmer3 } = asHmmer3(model);
  const text = threeRows(hmmer3, domain);
  const width = domain.states.length;
  const rows: AlignmentRows = {
    model: text.slice(0, width), match: text.slice(width, 2 * width), sequence: text.slice(2 * width),
  };
  if (structure !== undefined) rows.structure = annotationRow(structure, domain, '.');
  if (reference !== undefined) rows.reference = annotationRow(reference, domain, '.');
  rows.posteriors = domain.posteriors;
  return rows;
}
