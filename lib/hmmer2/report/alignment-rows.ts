// A domain as rows of text: the model's consensus, the sequence, and what they have in common.
import type { Model } from '../../model/model.js';
import { annotationRow } from '../../results/annotation-row.js';
import type { ShownDomain } from '../../results/engine.js';
import type { AlignmentRows } from '../../results/records.js';
import { ALPHABETS } from '../../sequences/alphabet.js';
import { scoreEmissions } from '../model/profile.js';

const CONSERVED = { amino: 0.5, nucleic: Math.fround(0.9) };
const [SPACE, DOT, DASH, INSERT, DELETE] = Buffer.from(' .-ID');
/** Between the rows, for a residue that scores up to zero and for one that scores above. */
const MARKS = Buffer.from(' +');
const LOWER_CASE = 0x20;
/** Odds further than this from 1 cannot round to a score of 0. */
const UNCLEAR_ODDS = 0.001;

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

function scoresAboveZero(model: Model, emissions: Float32Array, row: number, symbol: number): boolean {
  const scores = new Float32Array(ALPHABETS[model.alphabet].symbols.length);
  scoreEmissions(model, emissions, row, scores, 0);
  return scores[symbol] > 0;
}

export function alignmentRows(model: Model, domain: ShownDomain): AlignmentRows {
  const consensus = consensusOf(model);
  const { match, insert, background } = model;
  const { codes, size } = ALPHABETS[model.alphabet];
  const { states, residues } = domain;
  const width = states.length;
  const rows = Buffer.allocUnsafe(3 * width);

  for (let step = 0, node = domain.modelFrom - 2, emitted = 0; step < width; step++) {
    const state = states.charCodeAt(step);
    const isInsert = state === INSERT;
    if (!isInsert) node++;
    const residue = state === DELETE ? DASH : residues.charCodeAt(emitted++);
    let mark = SPACE;
    if (state !== DELETE) {
      const emissions = isInsert ? insert : match;
      const symbol = codes[residue];
      const odds = symbol < size ? emissions[node * size + symbol] / background[symbol] : 1;
      const isClear = Math.abs(odds - 1) > UNCLEAR_ODDS;
      mark = MARKS[Number(isClear ? odds > 1 : scoresAboveZero(model, emissions, node * size, symbol))];
      if (!isInsert && residue === (consensus[node] & ~LOWER_CASE)) mark = consensus[node];
    }
    rows[step] = isInsert ? DOT : consensus[node];
    rows[width + step] = mark;
    rows[2 * width + step] = isInsert ? residue | LOWER_CASE : residue;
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
