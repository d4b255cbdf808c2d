import test from 'ava';
import fc from 'fast-check';
import { mapColumns } from '#lib/hmmer2/building/map-columns';
import { STANDARD_PRIORS } from '#lib/training/priors';
import { STANDARD_NULL_MODELS } from '#lib/hmmer2/model/background';
import { finish, rowsOf } from '../../../helpers/alignments.js';
import { seeded } from '../../../helpers/random-models.js';

const GIVEN = { prior: STANDARD_PRIORS.nucleic, nullModel: STANDARD_NULL_MODELS.nucleic };
const ALPHAS = { MM: 0.7939, MI: 0.0278, MD: 0.0135, IM: 0.1551, II: 0.1331, DM: 0.9002, DD: 0.563 };
const LOOP = 1000 / 1001;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const residues = (text) => text.replaceAll('-', '').length;

function moveScore(texts, weights, from, to, last) {
  const counts = Object.fromEntries(Object.keys(ALPHAS).map((move) => [move, 0]));
  for (const [row, text] of texts.entries()) {
    const inserted = residues(text.slice(from + 1, to));
    const move = [from, to].map((column) => (text[column] === '-' ? 'D' : 'M')).join('');
    if (inserted > 0 && move !== 'MM') return -Infinity;
    if (inserted > 0) ['MI', 'IM', ...Array(inserted - 1).fill('II')].forEach((step) => counts[step] += weights[row]);
    else if (residues(text.slice(to, last + 1)) > 0) counts[move] += weights[row];
  }
  const mass = (move) => counts[move] + ALPHAS[move];
  return sum(Object.keys(ALPHAS).map((move) => {
    const probability = mass(move) / sum(Object.keys(ALPHAS).filter(([state]) => state === move[0]).map(mass));
    return counts[move] * Math.log2(move[1] === 'D' ? probability : probability / LOOP);
  }));
}

/** The score of one choice of columns, straight from its definition. Inserted bases score 0. */
function choiceScore(texts, weights, columns) {
  const total = sum(weights);
  const matchScore = (column) => {
    const counts = [...'ACGT'].map((base) => sum(weights.filter((_, row) => texts[row][column] === base)));
    return sum(counts.map((count) => count * Math.log2(4 * (count + 1) / (sum(counts) + 4)))) + total * Math.log2(0.85);
  };
  const meanLength = sum(texts.map((text, row) => weights[row] * residues(text))) / total;
  const others = Math.max(Math.floor(meanLength) - 1, 1);
  const entry = sum(texts.map((text) => Math.log2(0.5 / LOOP / (text[columns[0]] === '-' ? others : 1))));
  return entry + sum(columns.slice(0, -1).map((from, node) =>
    matchScore(from) + moveScore(texts, weights, from, columns[node + 1], columns.at(-1))));
}

test('no other choice of match columns scores better', (t) => {
  const row = fc.tuple(
    fc.string({ unit: fc.constantFrom(...'AAAC---'), minLength: 7, maxLength: 7 }).filter(residues),
    fc.constantFrom(0.25, 1, 3),
  );
  fc.assert(fc.property(fc.array(row, { minLength: 1, maxLength: 6 }), (rows) => {
    const [texts, weights] = [0, 1].map((part) => rows.map((pair) => pair[part]));
    const chosen = finish(mapColumns(rowsOf(texts), weights, GIVEN, 0.85));
    const all = [0, 1, 2, 3, 4, 5, 6];
    const last = all.findLast((column) => 2 * texts.filter((text) => text[column] === '-').length <= texts.length);
    t.is(chosen.at(-1), last);
    if (last === undefined) return;
    const scores = Array.from({ length: 2 ** last }, (_, mask) =>
      choiceScore(texts, weights, [...all.filter((column) => mask >> column & 1), last]));
    // The tolerance covers HMMER 2's nine-digit constant for log₂ e.
    t.true(choiceScore(texts, weights, chosen) >= Math.max(...scores) - 1e-6);
  }), seeded(150));
});
