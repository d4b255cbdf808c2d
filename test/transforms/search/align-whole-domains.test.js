import { Readable } from 'node:stream';
import test from 'ava';
import fc from 'fast-check';
import {
  alignWholeDomains, createWorkerPool, ensureCalibrated, formatTsv, hits, loadModels, removeOverlaps, score,
} from 'hmmstream';
import { collect, collectText } from 'hmmstream/testing';
import { asHmmer3 } from '#lib/model/hmmer3-view';
import { fromHmmer3 } from '#lib/model/plan7-view';
import { fixturePath } from '../../helpers/files.js';
import { seeded } from '../../helpers/random-models.js';
import { globin as hmmer2Globin, hitRecords, ofType, proteins } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const globin = await collect(hmmer2Globin, ensureCalibrated({ engine: 'hmmer3', cache: false }));
const parts = await loadModels(fixturePath('globin-parts-hmmer3.hmm'));
const NODES = globin[0].length;
const WHOLE = { engine: 'hmmer3', wholeDomains: true, thresholds: { evalue: 0.01 } };

const residuesOf = (wanted) => proteins.find(({ name }) => name.includes(wanted)).residues;
const [ALPHA, BETA] = ['HBA_HUMAN', 'HBB_HUMAN'].map(residuesOf);
/** Stretches of a protein that is no globin. */
const [HEAD, FILLER, TAIL] = [100, 200, 300].map((at) => residuesOf('DNAA_LACF3').slice(at, at + 80));

const local = (sequences, models = globin, options = {}) => hitRecords(models, { ...WHOLE, ...options }, sequences);
const aligned = async (...search) => ofType(await collect(await local(...search), alignWholeDomains()), 'hit');
const domainsIn = async (...pieces) => (await aligned([{ name: 'planted', residues: pieces.join('') }]))[0].domains;
const range = ({ sequenceFrom, sequenceTo }) => [sequenceFrom, sequenceTo];
const isNear = (found, wanted) => found.every((position, at) => Math.abs(position - wanted[at]) <= 3);

testStageContract('alignWholeDomains', { create: alignWholeDomains, inputs: () => local(proteins) });

test('a whole domain has the path and the score that the hmmer2 engine gives it', async (t) => {
  const theirs = ofType(await hitRecords([fromHmmer3(asHmmer3(globin[0]))], { thresholds: { score: 50 } }), 'hit');
  const ours = await aligned(proteins);
  t.true(theirs.length >= 7);
  for (const { sequence, domains: [expected] } of theirs) {
    const { fragment, ...whole } = ours.find((hit) => hit.sequence.name === sequence.name).domains[0].whole;
    t.false(fragment);
    t.like(expected, whole);
  }
});

test('the hits are otherwise those of a search without it', async (t) => {
  const found = await aligned(proteins);
  for (const domain of found.flatMap(({ domains }) => domains)) delete domain.whole;
  t.deepEqual(found, ofType(await local(proteins, globin, { wholeDomains: false }), 'hit'));
});

test('a domain that is cut off is a fragment, and keeps off its flank', async (t) => {
  const [{ whole: front }] = await domainsIn(HEAD, BETA.slice(0, 75), FILLER);
  t.like(front, { fragment: true, modelFrom: 1 });
  t.true(isNear(range(front), [81, 155]));
  const [{ whole: back }] = await domainsIn(BETA.slice(60), TAIL);
  t.like(back, { fragment: true, modelTo: NODES });
  t.true(isNear(range(back), [1, BETA.length - 60]));
});

const BROKEN = {
  'an insertion': BETA.slice(0, 70) + FILLER + BETA.slice(70),
  'a deletion': BETA.slice(0, 45) + FILLER.slice(0, 40) + BETA.slice(105),
};

for (const [gap, domain] of Object.entries(BROKEN)) {
  test(`the pieces on either side of ${gap} are joined`, async (t) => {
    const [first, second] = await domainsIn(HEAD, domain, TAIL);
    t.deepEqual(first.whole, second.whole);
    t.false(first.whole.fragment);
    t.true(isNear(range(first.whole), [81, 80 + domain.length]));
  });
}

test('repeats, and halves in the wrong order, stay apart', async (t) => {
  const [first, second] = await domainsIn(HEAD, BETA, ALPHA, TAIL);
  t.true(isNear([...range(first.whole), ...range(second.whole)], [81, 226, 227, 367]));
  const halves = await domainsIn(BETA.slice(70), FILLER, BETA.slice(0, 70));
  t.deepEqual(halves.map(({ whole }) => whole.fragment), [true, true]);
});

test('in any patchwork, whole domains spell the sequence, meet their pieces and do not overlap', async (t) => {
  const patch = fc.tuple(fc.constantFrom(ALPHA, BETA, HEAD + TAIL), fc.nat(100), fc.integer({ min: 20, max: 150 }))
    .map(([source, start, length]) => source.slice(start, start + length));
  const patchworks = fc.sample(fc.array(patch, { minLength: 2, maxLength: 6 }), seeded(60));
  const sequences = patchworks.map((patches, at) => ({ name: String(at), residues: patches.join('') }));
  const bySequence = await local(sequences, [...globin, ...parts], { groupBy: 'sequence' });
  const disjoint = ofType(await collect(bySequence, removeOverlaps(), alignWholeDomains({ disjoint: true })), 'hit');
  const groups = [
    ...(await aligned(sequences)).map((hit) => [hit]),
    ...sequences.map(({ name }) => disjoint.filter(({ sequence }) => sequence.name === name)),
  ];
  t.true(disjoint.length > 60);
  for (const group of groups) {
    const wholes = new Set(group.flatMap(({ sequence, model, domains }) => domains.map(({ whole, ...piece }) => {
      const { sequenceFrom, sequenceTo, modelFrom, modelTo, states, residues } = whole;
      t.is(residues, sequences[sequence.index].residues.slice(sequenceFrom - 1, sequenceTo));
      t.is(states.replaceAll('D', '').length, residues.length);
      t.is(states.replaceAll('I', '').length, modelTo - modelFrom + 1);
      t.is(whole.fragment, modelTo - modelFrom + 1 < model.length);
      t.true(sequenceFrom <= piece.sequenceTo && piece.sequenceFrom <= sequenceTo);
      return whole;
    })));
    const ranges = [...wholes].map(range).sort(([a], [b]) => a - b);
    t.true(ranges.every(([from], at) => at === 0 || from > ranges[at - 1][1]));
  }
});

test('worker threads give the same', async (t) => {
  const pool = createWorkerPool(2);
  t.teardown(() => pool.close());
  const records = await local(proteins, parts);
  t.deepEqual(await collect(records, alignWholeDomains({ pool })), await collect(records, alignWholeDomains()));
});

test('a domain carries no more of a long sequence than the model could reach', async (t) => {
  const residues = HEAD.repeat(100) + BETA + TAIL.repeat(100);
  const [{ domains: [{ flanks }] }] = ofType(await local([{ name: 'long', residues }]), 'hit');
  t.true(flanks.every(({ length }) => length >= 50 && length < NODES));
});

test('it is an option of hits, whose table gains its columns', async (t) => {
  const found = hits(Readable.from([Buffer.from(`>beta\n${BETA}\n`)]), globin, WHOLE);
  const table = await collectText(await found.collect().toPromise(Promise), formatTsv());
  t.regex(table, /\twhole_from\twhole_to\twhole_score\tfragment\nbeta\t.*\t146\t[\d.]+\tfalse\n$/);
});

test('it refuses searches that cannot give it what it needs', async (t) => {
  t.throws(() => score(globin, { wholeDomains: true }), { message: /option of the hmmer3 engine/ });
  const without = await local(proteins, globin, { wholeDomains: false });
  await t.throwsAsync(collect(without, alignWholeDomains()), { message: /wholeDomains: true/ });
  await t.throwsAsync(collect(await local(proteins), alignWholeDomains({ disjoint: true })), { message: /groupBy/ });
});
