import test from 'ava';
import fc from 'fast-check';
import * as kernels from '#lib/hmmer3/kernels/envelopes';
import { withBatch } from '#lib/hmmer3/kernels/workspace';
import { clusterEnvelopes } from '#lib/hmmer3/scoring/plain/clusters';
import { packBatch } from '#lib/sequences/batch';
import { runs } from '../../../helpers/random-hmmer3.js';

const findEnvelopes = (segments) => withBatch(packBatch([]), (space) => {
  const words = Uint32Array.from(segments.flatMap(({ path, from, to, firstNode, lastNode }) =>
    [path, from, to, firstNode, lastNode, 0]));
  const start = space.place(words);
  return kernels.findEnvelopes(space, { start, end: start + words.byteLength }, 500, 500);
});

/** `rows` has, for each residue, the chances that a domain begins there, that one ends, and that it is in one. */
const findRegions = (rows, blockRows) => withBatch(packBatch([]), (space) => {
  const records = space.allocate(16 * rows.length);
  const all = rows.flatMap(([begins, ends, inDomain]) => [begins, ends, 1 - inDomain, 0]);
  const top = (block) => block * blockRows;
  const size = (block) => Math.min(blockRows, rows.length - top(block));
  const load = (block) => space.floats.set(all.slice(4 * top(block), 4 * (top(block) + size(block))), records / 4);
  const blocks = { rows: blockRows, count: Math.ceil(rows.length / blockRows), top, size };
  return kernels.findRegions(space, { records, blocks, load });
});

test('regions run from edge to edge around a core, however the records come in blocks', (t) => {
  const [outside, inside] = [[0, 0, 0], [0, 0, 1]];
  const rows = [
    outside, [1, 0, 1], inside, [0, 1, 1], outside,
    [0.125, 0, 0.125], [0, 0.125, 0.125], outside,
    [1, 0, 1], [0, 0.25, 1], [0.25, 0, 1], [0, 1, 1],
    [1, 0, 1], inside,
  ];
  const regions = [{ from: 2, to: 4, mayHoldSeveral: false }, { from: 9, to: 12, mayHoldSeveral: true }];
  for (const blockRows of [1, 3, 14]) t.deepEqual(findRegions(rows, blockRows), { regions, expected: 3.375 });
});

/** One segment in each of `count` paths, from path `first` on. */
const copies = (count, [from, to, firstNode, lastNode], first = 0) =>
  Array.from({ length: count }, (_, at) => ({ path: first + at, from, to, firstNode, lastNode }));

test('a cluster needs a quarter of the paths, each counted once', (t) => {
  t.deepEqual(findEnvelopes(copies(50, [1, 20, 1, 20])), [{ from: 1, to: 20 }]);
  t.deepEqual(findEnvelopes([...copies(49, [1, 20, 1, 20]), ...copies(49, [2, 20, 2, 20])]), []);
});

test('segments of under five nodes link to nothing', (t) => {
  t.deepEqual(findEnvelopes(copies(200, [1, 4, 1, 4])), []);
  t.deepEqual(findEnvelopes(copies(200, [1, 5, 1, 5])), [{ from: 1, to: 5 }]);
});

test('an envelope reaches to the widest ends that one in fifty of its paths has', (t) => {
  const wider = [...copies(4, [8, 50, 8, 50], 193), ...copies(3, [5, 55, 5, 55], 197)];
  const segments = [...copies(193, [10, 50, 10, 50]), ...wider];
  t.deepEqual(findEnvelopes(segments), [{ from: 8, to: 50 }]);
});

test('links chain, and a later segment joins two clusters', (t) => {
  const [upper, lower] = [copies(30, [1, 50, 11, 60]), copies(30, [1, 50, 3, 52], 30)];
  t.deepEqual(findEnvelopes([...upper, ...lower]), []);
  t.deepEqual(findEnvelopes([...upper, ...lower, ...copies(1, [2, 50, 8, 56], 60)]), [{ from: 1, to: 50 }]);
});

test('of two envelopes that mostly overlap the better supported stays, and on a tie the later', (t) => {
  const apart = copies(200, [45, 90, 1, 46]);
  const rivals = (first, second) =>
    [...copies(first, [1, 50, 1, 50]), ...copies(second, [3, 52, 31, 80], 100), ...apart];
  t.deepEqual(findEnvelopes(rivals(61, 60)), [{ from: 1, to: 50 }, { from: 45, to: 90 }]);
  t.deepEqual(findEnvelopes(rivals(60, 60)), [{ from: 3, to: 52 }, { from: 45, to: 90 }]);
});

test('the envelopes are those of the plain definition', (t) => {
  const jitter = fc.integer({ min: 0, max: 9 });
  const segment = fc.tuple(fc.nat(199), fc.nat(2), jitter, jitter, jitter, jitter).map(([path, unit, a, b, c, d]) =>
    ({ path, from: 1 + 30 * unit + a, to: 36 + 30 * unit + b, firstNode: 1 + c * (unit + 1), lastNode: 40 + d }));
  let found = 0;
  fc.assert(fc.property(fc.array(segment, { minLength: 150, maxLength: 300 }), (segments) => {
    const all = clusterEnvelopes(segments).sort((a, b) => a.from - b.from);
    fc.pre(all.every((one) => all.every((other) => one === other || !kernels.overlapMostly(one, other))));
    t.deepEqual(findEnvelopes(segments), all.map(({ from, to }) => ({ from, to })));
    found += all.length;
  }), runs(20));
  t.true(found > 10);
});
