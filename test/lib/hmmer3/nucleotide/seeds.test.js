// The seeds of both filters must equal those of the recurrences, followed through every cell, at every width.
import fc from 'fast-check';
import { createGainTable, ResiduePairs } from '#lib/hmmer3/kernels/seed-diagonals';
import { createViterbiTable } from '#lib/hmmer3/kernels/viterbi-filter';
import { loadViterbiSeeder } from '#lib/hmmer3/kernels/viterbi-seeds';
import { withBatch } from '#lib/hmmer3/kernels/workspace';
import { SeedFinder } from '#lib/hmmer3/nucleotide/seeds';
import { msvScores, viterbiScores } from '#lib/hmmer3/scoring/integer-scores';
import { createProfile } from '#lib/hmmer3/scoring/profile';
import { seededDraws } from '#lib/hmmer3/scoring/random';
import { consensusOf } from '#lib/model/hmmer3-parameters';
import { DD, DM, II, IM, MD, MI, MM, MOVES } from '#lib/model/model';
import { packBatch } from '#lib/sequences/batch';
import { HMMER3_ALPHABETS } from '#lib/sequences/hmmer3-alphabets';
import { testOnEachPath } from '../../../helpers/kernel-paths.js';
import { modelShapes, runs, specimen } from '../../../helpers/random-hmmer3.js';

const { max, min } = Math;
const LOWEST = -32_768;

const shapes = modelShapes(300).map((shape) => ({ ...shape, alphabet: 'dna' }));
const lengths = fc.array(fc.integer({ min: 0, max: 400 }), { minLength: 1, maxLength: 3 });

/** Rows and nodes count from 1. */
function plainSeeds({ costs, bias, nodes, begin, threshold }, symbols) {
  const gain = (row, node) => bias - costs[symbols[row - 1] * nodes + node - 1];
  const vectors = max(2, Math.ceil(nodes / 16));
  const seeds = [];
  for (let row = 1, cells = []; row <= symbols.length; row++) {
    const above = cells;
    cells = Array.from({ length: nodes }, (_, at) =>
      max(0, min(255, max(above[at - 1] ?? 0, begin) + bias) - bias + gain(row, at + 1)));
    const top = max(...cells);
    if (top < threshold) continue;
    const node = 1 + [...cells.keys()].filter((at) => cells[at] === top).sort((a, b) => a % vectors - b % vectors)[0];
    let [taken, onward] = [0, 0];
    for (let left = top; left > begin; taken++) left -= gain(row - taken, node - taken);
    for (let step = 1, sum = top, best = top, misses = 0; misses < 5; step++) {
      if (row + step > symbols.length || node + step >= nodes) break;
      sum += gain(row + step, node + step);
      [best, onward, misses] = sum >= best ? [sum, step, 0] : [best, onward, misses + 1];
    }
    seeds.push({ from: row - taken + 1, to: row + onward, firstNode: node - taken + 1, lastNode: node + onward });
    [row, cells] = [row + onward, []];
  }
  return seeds;
}

function plainViterbiSeeds({ match, entry, transitions }, symbols, leave, threshold) {
  const add = (a, b) => max(LOWEST, min(32_767, a + b));
  const step = (cells, node, state, move) =>
    (cells[node] ? add(cells[node][state], transitions[node * MOVES + move]) : LOWEST);
  const seeds = [];
  let [above, joined] = [[], LOWEST];
  symbols.forEach((symbol, at) => {
    const cells = [];
    entry.forEach((entering, node) => {
      const from = node - 1;
      const onward = max(step(above, from, 'M', MM), step(above, from, 'I', IM), step(above, from, 'D', DM));
      cells.push({
        M: add(max(add(max(12_000, joined) + leave, entering), onward), match[symbol * entry.length + node]),
        I: max(step(above, node, 'M', MI), step(above, node, 'I', II)),
        D: max(step(cells, node - 1, 'M', MD), step(cells, node - 1, 'D', DD)),
      });
    });
    const top = max(...cells.map(({ M }) => M));
    if (top >= threshold) seeds.push([at + 1, [...cells.keys()].filter((node) => cells[node].M === top)]);
    [above, joined] = top >= threshold ? [[], joined] : [cells, max(joined, top - 500)];
  });
  return seeds;
}

testOnEachPath('the seeds of each sequence are the recurrence\'s', (t) => {
  let count = 0;
  fc.assert(fc.property(shapes, lengths, fc.constantFrom(8, 30, 45), fc.constantFrom(0, 130, 208), (
    shape, sizes, rise, begin,
  ) => {
    const { parameters, batch, sequences } = specimen(shape, sizes);
    const profile = createProfile(parameters);
    const scores = { ...msvScores(profile), nodes: shape.length, begin, threshold: begin + rise };
    withBatch(batch, (space) => {
      const span = { start: space.residues, length: batch.residues.length };
      const pairs = new ResiduePairs(space, span, profile.alphabet);
      const finder = new SeedFinder(pairs, { ...scores, gains: createGainTable(scores, shape.length) });
      sequences.forEach((symbols, at) => {
        const expected = plainSeeds(scores, symbols);
        t.deepEqual(finder.find(batch.offsets[at], batch.offsets[at + 1]), expected);
        count += expected.length;
      });
    });
  }), runs(30));
  t.true(count > 200);
});

testOnEachPath('in long runs of plain bases, the diagonals are those with a run of gains that is high enough', (t) => {
  let count = 0;
  fc.assert(fc.property(shapes, fc.integer({ min: 1000, max: 2000 }), fc.constantFrom(24, 36), (shape, size, rise) => {
    const profile = createProfile(specimen(shape, []).parameters);
    const [{ costs, bias }, nodes, draw] = [msvScores(profile), shape.length, seededDraws(size)];
    const letters = Array.from({ length: size }, (_, at) => (at === 700 ? 'N' : 'ACGT'[Math.floor(4 * draw())]));
    const symbols = letters.map((letter) => profile.alphabet.symbols.indexOf(letter));
    const expected = [...Array(size + nodes).keys()].filter((diagonal) => {
      for (let row = max(diagonal - nodes, 0), sum = 0; row < min(diagonal, size); row++) {
        sum = max(0, sum + bias - costs[symbols[row] * nodes + row + nodes - diagonal]);
        if (sum >= rise) return true;
      }
      return false;
    });
    withBatch(packBatch([{ name: 'plain', residues: letters.join('') }]), (space) => {
      const pairs = new ResiduePairs(space, space.spanAt(0), profile.alphabet);
      t.deepEqual([...pairs.diagonals(createGainTable({ costs, bias }, nodes), rise)], expected);
    });
    count += expected.length;
  }), runs(20));
  t.true(count > 500);
});

testOnEachPath('the Viterbi seeds are the recurrence\'s', (t) => {
  let count = 0;
  const thresholds = fc.constantFrom(-20_000, 0, 10_000, 12_000, 12_800, 13_500, 20_000);
  fc.assert(fc.property(shapes, fc.integer({ min: 1, max: 100 }), thresholds, (shape, size, threshold) => {
    const { parameters, batch: { residues } } = specimen(shape, [size]);
    const gapped = consensusOf('dna', parameters.match).replace(/(.{20}).{3}/g, '$1');
    const batch = packBatch([{ name: 'copy', residues: `${gapped}${residues}` }], { engine: 'hmmer3' });
    const symbols = [...batch.residues].map((letter) => HMMER3_ALPHABETS.dna.codes[letter]);
    const profile = createProfile(parameters);
    const found = [];
    withBatch(batch, (space) => loadViterbiSeeder(space, createViterbiTable(profile, space.vectorBytes))(
      space.spanAt(0), -100, threshold, (row, nodes) => found.push([row, [...nodes.sort()]])));
    t.deepEqual(found, plainViterbiSeeds(viterbiScores(profile), symbols, -100, threshold));
    count += Number(threshold > 12_500) * found.length;
  }), runs(40));
  t.true(count > 10);
});
