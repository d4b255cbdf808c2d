// hmmstat's table: how much information each model holds, in bits.
import { fixed } from '../../base/numbers.js';
import { alignLeft, alignRight, word } from '../../base/text.js';
import { DM, type Hmmer3Model, IM, MI, MM, MOVES } from '../../model/model.js';
import { HMMER3_ALPHABETS } from '../../sequences/hmmer3-alphabets.js';
import { occupancies } from '../scoring/profile.js';

export const MODEL_TABLE_HEADINGS = `#
# idx  name                 accession        nseq eff_nseq      M relent   info p relE compKL
# ---- -------------------- ------------ -------- -------- ------ ------ ------ ------ ------
`;

/** The null model's probability of one more residue, against which a move is scored. */
const NULL_LOOP = 350 / 351;

function sumOver(count: number, term: (index: number) => number): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += term(index);
  return total;
}

/** `weight` × lg `odds`, which is 0 for what never happens. */
const weighted = (weight: number, odds: number): number => (weight > 0 && odds > 0 ? weight * Math.log2(odds) : 0);

const entropy = (chances: ArrayLike<number>): number =>
  -sumOver(chances.length, (at) => weighted(chances[at], chances[at]));

const relativeEntropy = (chances: ArrayLike<number>, background: Float32Array): number =>
  sumOver(chances.length, (at) => weighted(chances[at], chances[at] / background[at]));

/** The expected score of the moves from a node, counted from 0, to the next match state. */
function moveScore(transitions: Float32Array, node: number, used: number): number {
  const [mm, mi, im, dm] = [MM, MI, IM, DM].map((move) => transitions[(node + 1) * MOVES + move]);
  return weighted(used * (mm + mi), mm / NULL_LOOP) + weighted(used * mi, im / NULL_LOOP)
    + weighted((1 - used) * dm, dm / NULL_LOOP);
}

/** relent, info, p relE and compKL. */
function informationOf({ length, hmmer3 }: Hmmer3Model): number[] {
  const { size, background } = HMMER3_ALPHABETS[hmmer3.alphabet];
  const { match, transitions } = hmmer3;
  const used = occupancies(hmmer3);
  const emissions = (node: number): Float32Array => match.subarray(node * size, (node + 1) * size);
  const gains = Array.from({ length }, (_, node) => relativeEntropy(emissions(node), background));
  const uses = sumOver(length, (node) => used[node]);
  const moves = sumOver(length - 1, (node) => moveScore(transitions, node, used[node]));
  const composition = Array.from({ length: size }, (_, symbol) =>
    sumOver(length, (node) => used[node] * match[node * size + symbol]) / uses);
  return [
    sumOver(length, (node) => gains[node]) / length,
    entropy(background) - sumOver(length, (node) => entropy(emissions(node))) / length,
    sumOver(length, (node) => used[node] * gains[node]) / uses + (length > 1 ? moves / (uses - used[0]) : 0),
    relativeEntropy(composition, background),
  ];
}

/** `number` counts from 1. A count that the model lacks shows as −1. */
export function modelTableRow(model: Hmmer3Model, number: number): string {
  return `${[
    alignLeft(String(number), 6),
    alignLeft(word(model.name), 20),
    alignLeft(word(model.accession || '-'), 12),
    alignRight(model.sequenceCount || -1, 8),
    alignRight(fixed(model.hmmer3.effectiveCount ?? -1, 2), 8),
    alignRight(model.length, 6),
    ...informationOf(model).map((bits) => alignRight(fixed(bits, 2), 6)),
  ].join(' ')}\n`;
}
