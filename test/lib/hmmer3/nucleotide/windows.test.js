// The rules for windows and duplicates, on cases worked out by hand.
import test from 'ava';
import { duplicatesAmong } from '#lib/hmmer3/nucleotide/duplicates';
import { cutLongWindows, WindowList } from '#lib/hmmer3/nucleotide/windows';

/** With a window length of 100, a seed at row r gives r − 10 to r + 11. */
function windowsOf(rows, overlap) {
  const list = new WindowList({ before: [0, 0], after: [0, 0] }, 100, 200, overlap);
  for (const row of rows) list.add({ from: row, to: row, firstNode: 1, lastNode: 1 });
  return list.windows.map(({ from, to }) => [from, to]);
}

test('a window joins the last one if they overlap enough, and stays within the residues', (t) => {
  t.deepEqual(windowsOf([5, 26, 48, 195], 0), [[1, 37], [38, 59], [185, 200]]);
  t.deepEqual(windowsOf([50, 60], 0.5), [[40, 71]]);
  t.deepEqual(windowsOf([50, 61], 0.5), [[40, 61], [51, 72]]);
  t.deepEqual(windowsOf([50, 150, 50], 0), [[40, 61], [140, 161], [40, 61]]);
});

test('the later pieces of a long window go to the end of the list', (t) => {
  t.deepEqual(cutLongWindows([{ from: 1, to: 160_000 }, { from: 200_001, to: 280_000 }], 1000), [
    { from: 1, to: 80_000 }, { from: 200_001, to: 280_000 },
    { from: 79_001, to: 159_000 }, { from: 158_001, to: 160_000 },
  ]);
});

test('of two hits that share nodes and an end, or nearly all residues, the worse is a duplicate', (t) => {
  const hit = (low, high, logPValue, modelFrom = 1, modelTo = 50) => ({ low, high, logPValue, modelFrom, modelTo });
  const dropped = (...hits) => duplicatesAmong(hits);
  t.deepEqual(dropped(hit(100, 150, -5), hit(103, 300, -9)), [0]);
  t.deepEqual(dropped(hit(100, 150, -5), hit(104, 300, -9)), []);
  t.deepEqual(dropped(hit(100, 299, -9), hit(110, 400, -5)), [1]);
  t.deepEqual(dropped(hit(100, 299, -9), hit(111, 400, -5)), []);
  t.deepEqual(dropped(hit(100, 150, -5), hit(100, 150, -5)), [1]);
  t.deepEqual(dropped(hit(100, 150, -5), hit(100, 150, -9, 51, 90)), []);
  // Only the last one kept is compared.
  t.deepEqual(dropped(hit(100, 150, -5), hit(101, 140, -5, 51, 90), hit(102, 150, -4)), []);
});
