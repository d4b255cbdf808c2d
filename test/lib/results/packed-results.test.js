import test from 'ava';
import { BodyWriter, unpackResults } from '#lib/results/packed-results';

const path = { sequenceFrom: 3, sequenceTo: 2 ** 31 + 5, modelFrom: 1, modelTo: 3, states: 'MDIM', residues: 'ACD' };
const plain = { ...path, score: -0.1, null2: 0 };
const decoded = { ...plain, envelopeFrom: 2, envelopeTo: 9, posteriors: '9.8*', accuracy: 0.9 };
const counts = { expected: 1.1, regions: 2, clustered: 3, overlaps: 4, envelopes: 5, domains: 6 };
const sequence = { index: 7, name: 'é😀', description: `"\n${'語'.repeat(70_000)}`, length: 9 };
const start = { type: 'comparison', modelIndex: 4, sequence, score: 1 / 3 };

const COMPARISONS = [
  { ...start, domains: [plain, { ...plain, states: '', residues: '' }] },
  { ...start, null2: 0, domains: [decoded, decoded], counts, raw: [[1, 2], [3, 4], [5, 6]] },
  { ...start, null2: 0, domains: [{ ...decoded, flanks: ['AC', ''] }], counts, raw: [[1, 2], [3, 4]] },
  { ...start, null2: 2, domains: [{ ...decoded, background: [0.1, 0.2, 0.3, 0.4] }], duplicate: true },
];

const corrected = (comparison) => ({
  ...comparison,
  score: -5,
  ...('null2' in comparison && { null2: 6 }),
  domains: comparison.domains.map((domain, at) => ({ ...domain, score: at, null2: 8 })),
});

test('comparisons of every kind come back with their fields, in their order, corrected or not', (t) => {
  const writer = new BodyWriter();
  for (const comparison of COMPARISONS) writer.add(comparison, corrected(comparison));
  const aligned = writer.finish();
  const indexes = new Float64Array(COMPARISONS.length).fill(7);
  for (const bodies of [aligned, Buffer.concat([Buffer.alloc(3), aligned]).subarray(3)]) {
    for (const isCorrected of [false, true]) {
      const found = [...unpackResults({ bodies, indexes, isCorrected })];
      const expected = isCorrected ? COMPARISONS.map(corrected) : COMPARISONS;
      t.deepEqual(found, expected);
      t.is(JSON.stringify(found), JSON.stringify(expected));
    }
  }
});
