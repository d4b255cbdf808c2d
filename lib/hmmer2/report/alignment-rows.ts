// A domain as rows of text: the model's consensus, the sequence, and what they have in common.
import type { Model } from '../../model/model.js';
import { annotationRow } from '../../results/annotation-row.js';
import type { ShownDomain } from '../../results/engine.js';
import type { AlignmentRows } from '../../results/records.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { scoreEmissions } from '../model/profile.js';

const CONSERVED = { amino: 0.5, nucleic: Math.fround(0.9) };
const [SPACE, PLUS, DOT, DASH] = Buffer.from(' +.-');
const LOWER_CASE = 0x20;
/** Odds this far from 1 cannot round to a score of 0. */
const CLEAR_ODDS = 1.001;

const consensuses = new WeakMap<Model, Buffer>();

/** Each node's likeliest residue, in upper case if it is conserved. */
function consensusOf(model: Model): Buffer {
  const known = consensuses.get(model);
  if (known) return known;
  const { size, symbols } = ALPHABETS[model.alphabet];
  const { match } = model;
  const consensus = Buffer.alloc(model.length);
  for (let node = 0; node < model.length; node++) {
    let best = node * size;
    for (let at = best + 1; at < (node + 1) * size; at++) if (match[at] > match[best]) best = at;
    consensus[node] = symbols.charCodeAt(best % size) | (match[best] >= CONSERVED[model.alphabet] ? 0 : LOWER_CASE);
  }
  consensuses.set(model, consensus);
  return consensus;
}

function scoresAboveZero(model: Model, emissions: Float32Array, node: number, symbol: number): boolean {
  const { size, symbols } = ALPHABETS[model.alphabet];
  const odds = symbol < size ? emissions[node * size + symbol] / model.background[symbol] : 1;
  if (odds < 1 || odds > CLEAR_ODDS) return odds > 1;
  const scores = new Float32Array(symbols.length);
  scoreEmissions(model, emissions, node * size, scores, 0);
  return scores[symbol] > 0;
}

export function alignmentRows(model: Model, domain: ShownDomain): AlignmentRows {
  const consensus = consensusOf(model);
  const { codes } = ALPHABETS[model.alphabet];
  const { states, residues } = domain;
  const width = states.length;
  const rows = Buffer.allocUnsafe(3 * width);

  for (let step = 0, node = domain.modelFrom - 2, emitted = 0; step < width; step++) {
    const state = states[step];
    if (state !== 'I') node++;
    const residue = state === 'D' ? DASH : residues.charCodeAt(emitted++);
    const emissions = state === 'M' ? model.match : model.insert;
    const isFavoured = state !== 'D' && scoresAboveZero(model, emissions, node, codes[residue]);
    const isIdentical = state === 'M' && residue === (consensus[node] & ~LOWER_CASE);
    rows[step] = state === 'I' ? DOT : consensus[node];
    rows[width + step] = isIdentical ? consensus[node] : isFavoured ? PLUS : SPACE;
    rows[2 * width + step] = state === 'I' ? residue | LOWER_CASE : residue;
  }
  const text = rows.toString('latin1');
  return {
    model: text.slice(0, width),
    match: text.slice(width, 2 * width),
    sequence: text.slice(2 * width),
    ...(model.structure !== undefined && { structure: annotationRow(model.structure, domain, ' ') }),
    ...(model.reference !== undefined && { reference: annotationRow(model.reference, domain, ' ') }),
  };
}
