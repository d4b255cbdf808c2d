import test from 'ava';
import { traceRow } from '#lib/alignment/row-path';
import { PathAlignment } from '#transforms/alignments/path-alignment';

const MODEL = { length: 4, hmmer3: { alphabet: 'rna' } };
const COLUMNS = [1, 2, 6, 7];
const ROWS = ['.A-t..GT.', 'cA-acgG-a', '~~~..aGT.', '.A-.a.~~~'];

function alignmentOf(options, names = 'abcd') {
  const alignment = new PathAlignment(MODEL, { engine: 'hmmer3', ...options });
  ROWS.forEach((text, index) => alignment.add(traceRow({ name: names[index], text }, COLUMNS)));
  return alignment;
}

const textsOf = (alignment) => [...alignment.rows()].map(({ text }) => text);

test('inserts are split, but one that ends a fragment keeps to the left', (t) => {
  t.deepEqual(textsOf(alignmentOf()), ['.A-..uGU.', 'cA-acgG-a', '~~~..aGU.', '.A-a~~~~~']);
});

test('flanks, unused nodes and lower case can each be left out', (t) => {
  t.deepEqual(textsOf(alignmentOf({ trim: true })), ['A-..uGU', 'A-acgG-', '~~..aGU', 'A-a~~~~']);
  t.deepEqual(textsOf(alignmentOf({ usedNodesOnly: true })), ['.A..uGU.', 'cAacgG-a', '~~..aGU.', '.Aa~~~~~']);
  const upper = alignmentOf({ upperCase: true });
  t.deepEqual([textsOf(upper)[0], upper.reference], ['-A---UGU-', '.xx...xx.']);
  t.is([...upper.print({}, { format: 'a3m' })].join(''), '>a\nA-uGU\n>b\ncA-acgG-a\n>c\n--aGU\n>d\nA-a--\n');
});

test('it can be printed again, and the disk changes nothing, not even the finding of a repeated name', (t) => {
  const spilled = alignmentOf({ memoryBudget: 1 }, 'abca');
  const text = [...alignmentOf({}, 'abca').print()].join('');
  t.regex(text, /^3\|a +\.A-a~/m);
  t.deepEqual([[...spilled.print()].join(''), [...spilled.print()].join('')], [text, text]);
  spilled.close();
});
