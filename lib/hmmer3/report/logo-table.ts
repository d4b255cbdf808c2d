// The numbers from which a model's logo is drawn (Wheeler, Clements and Finn 2014), as hmmlogo prints them.
import { fixed } from '../../base/numbers.js';
import { sum32 } from '../../model/arithmetic.js';
import type { Hmmer3Parameters } from '../../model/hmmer3-parameters.js';
import { II, MI, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { occupancies } from '../scoring/profile.js';

const { fround } = Math;

/** A node's relative entropy, shared by all residues or by those above the background; or their scores. */
export type Heights = 'all' | 'aboveBackground' | 'score';

const cell = (value: number): string => fixed(value, 3).padStart(6);

function stackLine(emissions: Float32Array, background: Float32Array, kind: Heights): string {
  const scores = emissions.map((chance, residue) => Math.log(fround(chance / background[residue])) / Math.LN2);
  const cells = (heights: Float32Array): string => Array.from(heights, (height) => `${cell(height)} `).join('');
  if (kind === 'score') return cells(scores);
  const entropy = sum32(emissions.map((chance, residue) => (chance > 0 ? chance * scores[residue] : 0)));
  const shown = emissions.map((chance, residue) => (kind === 'all' || scores[residue] > 0 ? chance : 0));
  const total = kind === 'all' ? 1 : sum32(shown);
  const heights = shown.map((chance) => (kind === 'all' || chance > 0 ? fround(entropy * chance) / total : 0));
  return `${cells(heights)} (${cell(entropy)})`;
}

export function* residueHeights({ alphabet, match }: Hmmer3Parameters, kind: Heights): Generator<string> {
  const { size, background } = HMMER3_ALPHABETS[alphabet];
  if (kind !== 'score') yield `max expected height = ${fixed(-Math.log2(Math.min(...background)), 2)}\n`;
  yield 'Residue heights\n';
  for (let node = 1; node * size <= match.length; node++) {
    yield `${node}: ${stackLine(match.subarray((node - 1) * size, node * size), background, kind)}\n`;
  }
}

/** For each node: the chance of an insert after it, that insert's mean length, and the node's occupancy. */
export function* indelValues(parameters: Hmmer3Parameters): Generator<string> {
  const occupied = occupancies(parameters);
  yield 'Indel values\n';
  for (let node = 1; node <= occupied.length; node++) {
    const moves = parameters.transitions.subarray(node * MOVES);
    const inserts = node < occupied.length ? [moves[MI], fround(1 / fround(1 - moves[II]))] : [0, 0];
    yield `${node}: ${[...inserts, occupied[node - 1]].map(cell).join(' ')}\n`;
  }
}
