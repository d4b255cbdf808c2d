import test from 'ava';
import fc from 'fast-check';
import { clusterRows } from '#lib/training/clusters';
import { positionWeights } from '#lib/training/position-weights';
import { treeWeights } from '#lib/training/tree-weights';
import { voronoiWeights } from '#lib/hmmer2/building/voronoi-weights';
import { Random } from '#lib/statistics/random';
import { assertClose, finish, rowsOf } from '../../../helpers/alignments.js';
import { seeded } from '../../../helpers/random-models.js';

test('position-based weights are those of the worked example of Henikoff and Henikoff (1994)', (t) => {
  assertClose(t, positionWeights(rowsOf(['GYVGS', 'GFDGF', 'GYDGF', 'GYQGG'])), [4 / 15, 4 / 15, 3 / 15, 4 / 15]);
});

test('tree weights divide at each join by the branch lengths below it', (t) => {
  // A and B join at 0.2, C joins them at 0.5 and D at 0.8. So AB : C = 0.7 : 0.5, and ABC : D = 1.5 : 0.8.
  const rows = rowsOf(['AAAAAAAAAA', 'AAAAAAAACC', 'DDDDDAAAAA', 'EEEEEEEEAA']);
  const three = 1.5 / 2.3;
  assertClose(t, finish(treeWeights(rows)), [three * 7 / 24, three * 7 / 24, three * 5 / 12, 0.8 / 2.3]);
});

test('identical rows share their tree weight equally', (t) => {
  assertClose(t, finish(treeWeights(rowsOf(['AC', 'AC', 'AC', 'DE']))), [1 / 6, 1 / 6, 1 / 6, 1 / 2]);
});

test('twins share their Voronoi region', (t) => {
  const wins = finish(voronoiWeights(rowsOf(['AAAAA', 'AAAAA', 'CCCCC']), new Random(1)));
  t.is(wins[0] + wins[1] + wins[2], 150);
  // Three standard deviations of a count out of 150.
  assertClose(t, wins, [37.5, 37.5, 75], 18);
});

function plainClusters(texts, identity) {
  const labels = texts.map((_, index) => index);
  texts.forEach((a, first) => texts.forEach((b, second) => {
    const shared = [...a].flatMap((residue, column) => (residue === '-' || b[column] === '-' ? [] : [column]));
    const distance = shared.filter((column) => a[column] !== b[column]).length / (shared.length || 1);
    if (Math.fround(distance) > 1 - Math.fround(identity)) return;
    const [from, to] = [labels[first], labels[second]];
    labels.forEach((label, index) => label === from && (labels[index] = to));
  }));
  return [...new Set(labels)].map((label) => [...labels.keys()].filter((index) => labels[index] === label));
}

test('clusters are the connected components of the similar pairs', (t) => {
  const texts = fc.integer({ min: 1, max: 100 }).chain((length) => fc.array(
    fc.string({ unit: fc.constantFrom(...'AAAAQY*-'), minLength: length, maxLength: length }),
    { minLength: 1, maxLength: 12 },
  ));
  fc.assert(fc.property(texts, fc.constantFrom(0, 0.4, 0.5, 0.62, 1), (rows, identity) => {
    const clusters = finish(clusterRows(rowsOf(rows), identity)).map((cluster) => cluster.sort((a, b) => a - b));
    t.deepEqual(clusters.sort(([a], [b]) => a - b), plainClusters(rows, identity));
  }), seeded(200));
});
