// A domain as rows of text: the model's consensus, the sequence, and what they have in common.
import type { Model } from '../model/model.js';
import { createProfile } from '../model/profile.js';
import type { AlignedHit, AlignmentRows, Hit } from '../results/records.js';
import type { DomainPath } from '../scoring/path.js';
import { ALPHABETS } from '../sequences/alphabet.js';
import { printable } from './text.js';

/** What is shown of a model. A set of symbols has a bit for each. */
interface Appearance {
  consensus: Buffer;
  favouredMatches: Uint32Array;
  favouredInserts: Uint32Array;
}

const CONSERVED = { amino: 0.5, nucleic: Math.fround(0.9) };
const [SPACE, PLUS, DOT, DASH] = Buffer.from(' +.-');
const LOWER_CASE = 0x20;

const appearances = new WeakMap<Model, Appearance>();

function createAppearance(model: Model): Appearance {
  const { alphabet: { size, symbols }, match, insert } = createProfile(model);
  const consensus = Buffer.alloc(model.length);
  const favouredMatches = new Uint32Array(model.length);
  const favouredInserts = new Uint32Array(model.length);
  for (let node = 0; node < model.length; node++) {
    let best = 0;
    for (let symbol = 0; symbol < symbols.length; symbol++) {
      if (symbol < size && model.match[node * size + symbol] > model.match[node * size + best]) best = symbol;
      if (match[node * symbols.length + symbol] > 0) favouredMatches[node] |= 1 << symbol;
      if (insert[node * symbols.length + symbol] > 0) favouredInserts[node] |= 1 << symbol;
    }
    const isConserved = model.match[node * size + best] >= CONSERVED[model.alphabet];
    consensus[node] = symbols.charCodeAt(best) | (isConserved ? 0 : LOWER_CASE);
  }
  return { consensus, favouredMatches, favouredInserts };
}

function annotationRow(annotation: string, { states, modelFrom }: ShownDomain): string {
  let node = modelFrom - 1;
  return printable(Array.from(states, (state) => (state === 'I' ? ' ' : annotation[node++])).join(''));
}

export type ShownDomain = Pick<DomainPath, 'modelFrom' | 'states'> & { residues: string };

export function alignmentRows(model: Model, domain: ShownDomain): AlignmentRows {
  let appearance = appearances.get(model);
  if (!appearance) appearances.set(model, appearance = createAppearance(model));
  const { consensus, favouredMatches, favouredInserts } = appearance;
  const { codes } = ALPHABETS[model.alphabet];
  const { states, residues } = domain;
  const width = states.length;
  const rows = Buffer.allocUnsafe(3 * width);

  for (let step = 0, node = domain.modelFrom - 2, emitted = 0; step < width; step++) {
    const state = states[step];
    if (state !== 'I') node++;
    const residue = state === 'D' ? DASH : residues.charCodeAt(emitted++);
    const favoured = state === 'D' ? 0 : (state === 'M' ? favouredMatches : favouredInserts)[node];
    const isIdentical = state === 'M' && residue === (consensus[node] & ~LOWER_CASE);
    rows[step] = state === 'I' ? DOT : consensus[node];
    rows[width + step] = isIdentical ? consensus[node] : favoured >> codes[residue] & 1 ? PLUS : SPACE;
    rows[2 * width + step] = state === 'I' ? residue | LOWER_CASE : residue;
  }
  const text = rows.toString('latin1');
  return {
    model: text.slice(0, width),
    match: text.slice(width, 2 * width),
    sequence: text.slice(2 * width),
    ...(model.structure !== undefined && { structure: annotationRow(model.structure, domain) }),
    ...(model.reference !== undefined && { reference: annotationRow(model.reference, domain) }),
  };
}

export function withAlignments(models: readonly Model[], hit: Hit): AlignedHit {
  const { model, sequence, score, pvalue, evalue, domainCount } = hit;
  const domains = hit.domains.map((domain) => ({ ...domain, alignment: alignmentRows(models[model.index], domain) }));
  return { model, sequence, score, pvalue, evalue, domainCount, domains };
}
