import test from 'ava';
import fc from 'fast-check';
import { groupOf, HEAD, HeadWriter, joinBodies, nameOf, rowsOf } from '#lib/base/rows';
import { loaded, RowSpool } from '#transforms/io/row-spool';
import { seeded } from '../../helpers/random-models.js';

/** Few letters make many ties and prefixes. The last two sort the other way round in UTF-16. */
const name = fc.array(fc.constantFrom('a', 'b', '\0', 'é', '\uffee', '😀'), { maxLength: 14 })
  .map((each) => each.join(''));
const record = fc.record({
  group: fc.nat(2),
  first: fc.constantFrom(-Infinity, -1.5, 0),
  name,
  second: fc.nat(1),
  third: fc.nat(1),
  own: fc.array(fc.integer(), { maxLength: 3 }),
  body: fc.string(),
}, { noNullPrototype: true });

const FIRST = { group: 0, first: 0, name: '', second: 0, third: 0, own: [], body: 'first' };

function pageOf(records) {
  const heads = new HeadWriter();
  for (const each of records) heads.add(each.group, each, each.own, each.body.length);
  return { heads: heads.finish(), bodies: Buffer.from(records.map(({ body }) => body).join('')) };
}

const byRank = (a, b) => a.group - b.group || a.first - b.first
  || Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)) || a.second - b.second || a.third - b.third;

function read(row) {
  const { page: { heads }, at } = row;
  const own = [...heads.subarray(at + HEAD.own, at + heads[at + HEAD.ties])];
  return [groupOf(row), nameOf(row), own, joinBodies([row]).toString()];
}

test('rows come back whole, in order or stably ranked, whatever the budget', (t) => {
  const pages = fc.array(fc.array(record, { maxLength: 40, size: 'max' }), { maxLength: 12 });
  fc.assert(fc.property(pages, fc.constantFrom(0, 3000, 1e9), fc.boolean(), (given, memoryBudget, sorts) => {
    const spool = new RowSpool({ memoryBudget }, sorts);
    const expected = given.flat().sort(sorts ? byRank : () => 0)
      .map((each) => [each.group, each.name, each.own, each.body]);
    for (let use = 0; use < 2; use++) {
      for (const records of given) spool.add(rowsOf(pageOf(records)));
      if (!sorts) t.deepEqual([...spool.replay()].map(read), expected);
      // The second use passes the rows on to a spool that holds one of its own before them.
      const next = new RowSpool({ memoryBudget: Math.min(memoryBudget, 500) }, false);
      if (use > 0) next.add(rowsOf(pageOf([FIRST])));
      next.add([...spool.drain()]);
      const rows = loaded([...next.drain()].slice(use));
      next.close();
      spool.close();
      t.deepEqual(rows.map(read), expected);
    }
  }), seeded(40));
});
