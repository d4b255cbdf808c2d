import test from 'ava';
import fc from 'fast-check';
import { removeOverlaps } from 'hmmstream';
import { collect } from 'hmmstream/testing';
import { bestDisjointDomains } from '#lib/results/overlap';
import { seeded } from '../../helpers/random-models.js';
import { globin, globinParts, hitRecords, ofType, proteins } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const annotate = (models, sequences) =>
  hitRecords(models, { groupBy: 'sequence', thresholds: { evalue: 0.01 } }, sequences);

testStageContract('removeOverlaps', { create: removeOverlaps, inputs: () => annotate(globinParts) });

test('a model of the whole fold displaces the models of its parts', async (t) => {
  const records = await annotate([...globinParts, ...globin], proteins.filter(({ name }) => name === 'HBB_HUMAN'));
  t.is(ofType(records, 'hit').length, 4);
  t.deepEqual(ofType(await collect(records, removeOverlaps()), 'hit').map(({ model }) => model.name), ['globin']);
});

test('the chosen set is disjoint, has no room left, and scores as well as the best of all subsets', (t) => {
  const domain = fc.tuple(fc.nat(30), fc.nat(10), fc.integer({ min: -5, max: 20 }))
    .map(([from, length, score]) => ({ sequenceFrom: from, sequenceTo: from + length, score }));
  const disjoint = (set) => set.every((a) => set.every((b) => a === b || a.sequenceTo < b.sequenceFrom
    || b.sequenceTo < a.sequenceFrom));
  const gain = (set) => set.reduce((total, { score }) => total + Math.max(score, 0), 0);
  fc.assert(fc.property(fc.array(domain, { maxLength: 8 }), (domains) => {
    const subsets = domains.reduce((sets, next) => sets.flatMap((set) => [set, [...set, next]]), [[]]);
    const chosen = [...bestDisjointDomains(domains)];
    t.true(disjoint(chosen));
    t.is(gain(chosen), Math.max(...subsets.filter(disjoint).map(gain)));
    t.true(domains.every((other) => chosen.includes(other) || !disjoint([...chosen, other])));
  }), seeded(200));
});
