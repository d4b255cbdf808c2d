import test from 'ava';
import fc from 'fast-check';
import { averageLinkageWeights } from '#lib/hmmer3/building/average-linkage';
import { buildFromAlignment } from '#lib/hmmer3/building/from-alignment';
import { buildFromPaths } from '#lib/hmmer3/building/from-paths';
import { packPaths, unpackPaths } from '#lib/hmmer3/building/packed-paths';
import { buildSettings } from '#lib/hmmer3/building/options';
import { PathAlignment } from '#transforms/alignments/path-alignment';
import { assertClose, rowsOf } from '../../../helpers/alignments.js';
import { seeded } from '../../../helpers/random-models.js';

/** UPGMA with every distance looked at for every join. A tree is its rows, their shares, and its branches' length. */
function plainTreeWeights(texts) {
  const size = (text) => text.replaceAll('-', '').length;
  const distance = (a, b) =>
    1 - [...a].filter((letter, at) => letter !== '-' && letter === b[at]).length / (Math.min(size(a), size(b)) || 1);
  const trees = texts.map((_, row) => ({ rows: [row], height: 0, branches: 0, to: new Map() }));
  trees.forEach((tree, a) => trees.forEach((other, b) => tree.to.set(other, distance(texts[a], texts[b]))));
  const weights = texts.map(() => 1);
  while (trees.length > 1) {
    const pairs = trees.flatMap((a, i) => trees.map((b, j) => ({ i, j, apart: a.to.get(b) })).slice(i + 1));
    const { i, j, apart } = pairs.reduce((best, pair) => (pair.apart < best.apart ? pair : best));
    const swap = (from, to) => [trees[from], trees[to]] = [trees[to], trees[from]];
    swap(j, trees.length - 1);
    swap(i, trees.length - 2);
    const [left, right] = trees.splice(-2);
    const mass = (child) => Math.max(apart / 2 - child.height, 0) + child.branches;
    const rows = [...left.rows, ...right.rows];
    const join = { rows, height: apart / 2, branches: mass(left) + mass(right), to: new Map() };
    for (const child of [left, right]) {
      const share = join.branches > 0 ? mass(child) / join.branches : child.rows.length / rows.length;
      for (const row of child.rows) weights[row] *= share;
    }
    for (const other of trees) {
      const mean = (left.rows.length * left.to.get(other) + right.rows.length * right.to.get(other)) / rows.length;
      join.to.set(other, mean);
      other.to.set(join, mean);
    }
    trees.push(join);
  }
  return weights;
}

test('average-linkage weights are those of the plain algorithm, ties and all', (t) => {
  const row = fc.string({ unit: fc.constantFrom(...'AAC-'), minLength: 5, maxLength: 5 });
  fc.assert(fc.property(fc.array(row, { minLength: 1, maxLength: 14, size: 'max' }), (texts) => {
    assertClose(t, averageLinkageWeights(rowsOf(texts)), plainTreeWeights(texts), 1e-12);
  }), seeded(200));
});

const NODES = 8;

/** From the node where it starts, and what comes between each of its matches and the next. */
function localPath([modelFrom, links, letters]) {
  let states = 'M';
  for (const link of links) if (modelFrom + (states + link).replaceAll('I', '').length <= NODES) states += `${link}M`;
  const residues = [...states.replaceAll('D', '')].map((_, at) => letters[at % letters.length]).join('');
  const modelTo = modelFrom + states.replaceAll('I', '').length - 1;
  return { name: 'row', residues, path: { sequenceFrom: 1, sequenceTo: residues.length, modelFrom, modelTo, states } };
}

test('paths are counted as their rows would be, laid out', (t) => {
  const path = fc.tuple(
    fc.integer({ min: 1, max: NODES }), fc.array(fc.constantFrom('', '', 'I', 'IIII', 'D', 'DD')),
    fc.string({ unit: fc.constantFrom(...'AAWWKBX'), minLength: 1 }),
  ).map(localPath);
  const query = fc.constantFrom('ACDEFGHI', '*CDEFGH*').map((text) => localPath([1, Array(NODES).fill(''), text]));
  const sample = { count: 2, length: 20 };
  const options = { architecture: 'reference', calibration: { msv: sample, viterbi: sample, forward: sample } };
  fc.assert(fc.property(query, fc.array(path), fc.constantFrom(0.2, 0.5, 1), (first, others, fragmentFraction) => {
    const settings = buildSettings({ ...options, fragmentFraction }, 'amino');
    const alignment = new PathAlignment({ length: NODES }, { engine: 'hmmer3' });
    for (const sequence of [first, ...others]) alignment.add(sequence);
    const header = { name: 'a', markup: { RF: alignment.reference } };
    const laidOut = buildFromAlignment({ ...header, rows: [...alignment.rows()] }, settings).model.hmmer3;
    const packed = packPaths([first, ...others]);
    const { hmmer3 } = buildFromPaths({ header, length: NODES, rows: () => unpackPaths(packed) }, settings, true);
    t.deepEqual(hmmer3, laidOut);
  }), seeded(100));
});
