import test from 'ava';
import fc from 'fast-check';
import { formatIndex, parseIndex } from '#lib/formats/models/ssi';
import { seeded } from '../../../helpers/random-models.js';

const FILE = { name: 'f', binary: false, size: 1000 };
const ENTRIES = [{ name: 'b', accession: 'X', offset: 0 }, { name: 'a', offset: 258 }];

test('lays an index out field by field', (t) => {
  const expected = [
    'f3f3e9b1 00000000 0001 00000002 00000001',
    '00000002 00000002 00000002 00000012 00000010 00000004 00000036 00000048 00000068',
    '6600 00000000 00000000 00000000 00000000',
    '6100 0000 00000102 00000102 00000000',
    '6200 0000 00000000 00000000 00000000',
    '5800 6200',
  ];
  t.is(formatIndex(ENTRIES, FILE).toString('hex'), expected.join('').replaceAll(' ', ''));
});

test('an index reads back in byte order, with narrow offsets or wide', (t) => {
  const key = fc.stringMatching(/^[!-~é]{1,12}$/);
  const entries = fc.array(fc.record({ name: key, accession: key, offset: fc.nat(2 ** 30) }));
  const sorted = (items, field) => items.toSorted((a, b) => Buffer.from(a[field]).compare(Buffer.from(b[field])));
  fc.assert(fc.property(entries, fc.constantFrom(1, 2 ** 10), (narrow, scale) => {
    const given = narrow.map((entry) => ({ ...entry, offset: entry.offset * scale }));
    t.deepEqual(parseIndex(formatIndex(given, { ...FILE, size: 2 ** 30 * scale })), {
      names: sorted(given, 'name').map(({ name, offset }) => ({ name, offset })),
      accessions: sorted(given, 'accession').map(({ accession, name }) => ({ accession, name })),
    });
  }), seeded(100));
});

test('refuses another file, a cut index, and a count that the index is too small for', (t) => {
  const index = formatIndex(ENTRIES, FILE);
  t.throws(() => parseIndex(Buffer.alloc(100)), { message: /not an SSI index/ });
  t.throws(() => parseIndex(index.subarray(0, -1)), { message: /cut short or damaged/ });
  t.throws(() => parseIndex(index.fill(0xff, 10, 14)), { message: /cut short or damaged/ });
});

test('refuses to make an index past the limit', (t) => {
  const entries = [{ name: 'x'.repeat(2 ** 20), offset: 0 }, ...Array(1100).fill(ENTRIES[1])];
  t.throws(() => formatIndex(entries, FILE), { message: /the limit is/ });
});
