import test from 'ava';
import fc from 'fast-check';
import { annotateEValues, chain, correctNull2, formatHtml, readSequences, score } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { BestHits } from '#lib/report/html/best-hits';
import { unpackCounts } from '#lib/report/html/browser/heat-map';
import { parseLimit } from '#lib/report/html/browser/text';
import { packCounts } from '#lib/report/html/hit-counts';
import { describeLogo } from '#lib/report/html/logo';
import { fixture } from '../../helpers/files.js';
import { GLOBIN_MODELS, STRICT, STRICT_HITS } from '../../helpers/globins.js';
import { sampleRecords } from '../../helpers/page-records.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const records = (text = fixture('proteins.fa')) =>
  collect(feed(text), chain(readSequences(), score(GLOBIN_MODELS, STRICT), correctNull2(), annotateEValues()));
const dataOf = (page) => JSON.parse(/id="data">(.*?)<\/script>/.exec(page)[1]);

testStageContract('formatHtml', { create: formatHtml, inputs: records });

test('holds the best hits in order, and says when there are more', async (t) => {
  const whole = await collectText(await records(), formatHtml());
  t.deepEqual(dataOf(whole).hits.map(({ name }) => name), STRICT_HITS);
  t.notRegex(whole, /holds the best/);
  const part = await collectText(await records(), formatHtml({ maxHits: 2 }));
  t.deepEqual(dataOf(part).hits.map(({ name }) => name), STRICT_HITS.slice(0, 2));
  t.regex(part, /holds the best 2 of 5 hits/);
  t.throws(() => formatHtml({ maxHits: 0 }), { message: /maxHits must be/ });
});

test('names and descriptions stay text', async (t) => {
  const markup = '</script><!--<u>&amp;';
  const input = fixture('proteins.fa').toString().replace('>HBB_HUMAN', `>${markup} ${markup}`);
  const page = await collectText(await records(input), formatHtml({ modelFile: markup, sequenceFile: markup }));
  t.notRegex(page, /<u>|<!--/);
  t.like(dataOf(page).hits[0], { name: markup, about: markup });
});

const hitOf = (evalue, index, domains = []) =>
  ({ evalue, score: 0, model: { index: 0 }, sequence: { index, name: '' }, domains });

test('the hits kept are the best that fit, in whichever order they come', (t) => {
  // A path of this length takes just over 1 MiB, of the 8 that there are.
  const long = [{ states: 'M'.repeat(2 ** 19) }];
  const cases = fc.array(fc.tuple(fc.nat(20), fc.boolean()), { maxLength: 100, size: 'max' });
  fc.assert(fc.property(cases, fc.integer({ min: 1, max: 30 }), (specimens, most) => {
    const all = specimens.map(([evalue, isLong], index) => hitOf(evalue, index, isLong ? long : [{ states: '' }]));
    const best = new BestHits(most);
    for (const hit of all) best.add(hit);
    let longCount = 0;
    const fitting = all.toSorted((a, b) => a.evalue - b.evalue)
      .filter(({ domains }) => (longCount += Number(domains === long)) < 8);
    t.deepEqual(best.prune(), fitting.slice(0, most));
  }), { seed: 1 });
});

test('a hit keeps its 1,000 best domains, in sequence order', (t) => {
  const domains = Array.from({ length: 2000 }, (_, number) => ({ number, score: number % 2, states: '' }));
  const best = new BestHits(1);
  best.add(hitOf(0, 0, domains));
  t.deepEqual(best.prune()[0].domains, domains.filter((domain) => domain.score === 1));
  t.is(best.prune()[0].reportedCount, 2000);
});

test('a hit without a reported domain takes no other\'s place', (t) => {
  const [bare, weaker] = [hitOf(0, 0), hitOf(1, 1, [{ states: '' }])];
  const best = new BestHits(1);
  for (const hit of [bare, weaker]) best.add(hit);
  t.deepEqual(best.prune(), [weaker]);
});

test('a stack of the logo is as tall as its node\'s information', (t) => {
  const match = [0, 0, 1, 0, 0.25, 0.25, 0.25, 0.25, 0.75, 0, 0, 0.25];
  const model = { symbols: 'ACGT', background: [0.25, 0.25, 0.25, 0.25], match: Float32Array.from(match) };
  // The last has 0.75 log2(3) = 1.189 bits.
  const { information, percents } = describeLogo(model, 3);
  t.deepEqual(information, [200, 0, 119]);
  t.deepEqual([...Buffer.from(percents, 'base64')], match.map((probability) => 100 * probability));
});

test('the header names the program, its rounds and the rules', async (t) => {
  const [start, ...rest] = await records();
  const headerOf = async (changes, options) => /<header>[^]*<\/header>/
    .exec(await collectText([{ ...start, ...changes }, ...rest], formatHtml(options)))[0].replace(/<.*?>/g, ' ');
  t.regex(await headerOf({}), /hmmstream search[^]*HMMER 2 +Viterbi scores/);
  t.regex(await headerOf({ rounds: [{ count: 3, converged: false }] }), /jackhmmer[^]*3 rounds, not converged/);
  const options = { program: 'mine', minCoverage: 0.35, clanFile: 'clans.tsv', removeOverlaps: true };
  t.regex(await headerOf({}, options), /hmmstream mine[^]*at least 35% .* clans\.tsv; overlapping domains are/);
});

test('a typed limit is read as it was meant, or not at all', (t) => {
  const typed = ['', ' 1e-5\t', '1E−5', '0,001', '2,5e-3', '.5', '10', '1,000', '1e', '-1', '0x10', 'ten'];
  t.deepEqual(typed.map(parseLimit), [Infinity, 1e-5, 1e-5, 0.001, 0.0025, 0.5, 10, NaN, NaN, NaN, NaN, NaN]);
});

test('the page reads the heat map\'s counts as they were written', (t) => {
  t.is(packCounts([0, 0, 0, 1, 40]), '3ab(40)');
  fc.assert(fc.property(fc.array(fc.oneof(fc.nat(1), fc.nat(30), fc.nat()), { maxLength: 60 }), (counts) => {
    t.deepEqual([...unpackCounts(packCounts(counts), counts.length)], counts);
  }), { seed: 1 });
});

test('the heat map counts hits that the page leaves out, and none without a domain', async (t) => {
  const [start, ...rest] = await sampleRecords(3, 2, (sample, family) => (sample === 1 ? 0 : sample + 2 * family + 1));
  const bare = { ...rest[0], domains: [], evalue: 0 };
  const page = await collectText([start, bare, ...rest], formatHtml({ maxHits: 2 }));
  const { heatMap, models, samples, hits } = dataOf(page);
  t.deepEqual(heatMap.families.map(([model, packed]) => [models[model].name, ...unpackCounts(packed, 3)]), [
    ['family0', 1, 0, 3], ['family1', 3, 0, 5],
  ]);
  t.deepEqual(samples.map(({ hitCount }) => hitCount), [4, 0, 8]);
  const names = [...hits.map(({ name }) => name), ...heatMap.namedHits.map(([name]) => name)];
  t.deepEqual(names, rest.slice(0, -1).map(({ sequence }) => sequence.name));
});

test('a hit from an unknown sample is an error', async (t) => {
  const [start, ...rest] = await sampleRecords(2, 1, () => 1);
  await t.throwsAsync(collectText([{ ...start, samples: ['sample0'] }, ...rest], formatHtml()), {
    message: /gene1\.0\.0 is from none of the start record's samples/,
  });
});

test('a heat map that is too large keeps the families that are in most samples', async (t) => {
  const [start, ...rest] = await sampleRecords(2, 5000, (sample, family) => Number(sample === 0 || family >= 4000));
  const models = start.models.map((model) => ({ ...model, description: 'x'.repeat(1000) }));
  const page = await collectText([{ ...start, models }, ...rest], formatHtml({ maxHits: 1 }));
  const { heatMap: { families, familyCount } } = dataOf(page);
  t.is(familyCount, 5000);
  t.true(families.length > 3000 && families.length < 4 * 2 ** 20 / 1000);
  t.is(families.filter(([, packed]) => packed === '2b').length, 1000);
});
