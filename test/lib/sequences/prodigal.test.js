import test from 'ava';
import { prodigalOrigin } from '#lib/sequences/prodigal';
import { dnaPlace } from '#lib/sequences/origin';

const gene = (strand, length = 100) => ({ name: 'NODE_1_3', description: `# 11 # 310 # ${strand} # ID=1_3`, length });

test('a header places its protein on the contig, with or without the stop', (t) => {
  t.like(prodigalOrigin(gene(1)), { frame: 2, cds: { dnaName: 'NODE_1' } });
  t.deepEqual(dnaPlace(prodigalOrigin(gene(1)), 2, 3), { strand: '+', from: 14, to: 19 });
  t.deepEqual(dnaPlace(prodigalOrigin(gene(-1, 99)), 2, 3), { strand: '-', from: 302, to: 307 });
});

test('other headers, and sequences of another length, have no place', (t) => {
  const others = [gene(1, 300), gene(0), { ...gene(1), name: 'renamed' }, { name: 'a_1', length: 100 }];
  for (const sequence of others) t.is(prodigalOrigin(sequence), undefined);
});
