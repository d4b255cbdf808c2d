import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { Spool } from '#transforms/io/spool';
import { scratchFolder } from '../../helpers/files.js';
import { seeded } from '../../helpers/random-models.js';

function useTemporaryFolder(t, folder) {
  const { TMPDIR } = process.env;
  process.env.TMPDIR = folder;
  t.teardown(() => (TMPDIR === undefined ? delete process.env.TMPDIR : process.env.TMPDIR = TMPDIR));
}

test.serial('records come back in order, or stably sorted, whatever the budget', (t) => {
  const byKey = (a, b) => a.key - b.key;
  const keys = fc.array(fc.nat(20), { maxLength: 600, size: 'max' });
  fc.assert(fc.property(keys, fc.constantFrom(0, 3, 1000), fc.boolean(), (values, memoryBudget, sorts) => {
    const records = values.map((key, index) => ({ key, index, text: 'é\n' }));
    const spool = new Spool({ memoryBudget }, sorts ? byKey : undefined);
    for (const record of records) spool.add(record, 1);
    t.deepEqual([...spool.drain()], sorts ? records.toSorted(byKey) : records);
    t.deepEqual([...spool.drain()], []);
  }), seeded(40));
});

test.serial('no file is ever visible', (t) => {
  const folder = scratchFolder(t);
  useTemporaryFolder(t, folder);
  const spool = new Spool({ memoryBudget: 0 });
  spool.add('record', 1);
  t.deepEqual(readdirSync(folder), []);
  t.deepEqual([...spool.drain()], ['record']);
});

test.serial('a temporary folder that cannot be written is a typed error', (t) => {
  useTemporaryFolder(t, join(scratchFolder(t), 'absent'));
  const error = t.throws(() => new Spool({ memoryBudget: 0 }).add('record', 1), { message: /absent: cannot keep.*TMPDIR/ });
  t.is(error.kind, 'io');
});
