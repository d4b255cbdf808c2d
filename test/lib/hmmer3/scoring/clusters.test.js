import test from 'ava';
import { findEnvelopes } from '#lib/hmmer3/scoring/clusters';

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
