import test from 'ava';
import fc from 'fast-check';
import { annotateEValues, chain, correctNull2, formatHtml, readSequences, score } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { BestHits } from '#lib/report/html/best-hits';
import { logoStack } from '#lib/report/html/logo';
import { fixture } from '../../helpers/files.js';
import { GLOBIN_MODELS, STRICT, STRICT_HITS } from '../../helpers/globins.js';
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
    const all = specimens.map(([evalue, isLong], index) => hitOf(evalue, index, isLong ? long : []));
    const best = new BestHits(most);
    for (const hit of all) best.add(hit);
    let longCount = 0;
    const fitting = all.toSorted((a, b) => a.evalue - b.evalue)
      .filter(({ domains }) => (longCount += domains.length) < 8);
    t.deepEqual(best.prune(), fitting.slice(0, most));
  }), { seed: 1 });
});

test('a hit keeps its 1,000 best domains, in sequence order', (t) => {
  const domains = Array.from({ length: 2000 }, (_, number) => ({ number, score: number % 2, states: '' }));
  const best = new BestHits(1);
  best.add(hitOf(0, 0, domains));
  t.deepEqual(best.prune()[0].domains, domains.filter((domain) => domain.score === 1));
});

test('a stack of the logo is as tall as its node\'s information', (t) => {
  const match = [0, 0, 1, 0, 0.25, 0.25, 0.25, 0.25, 0.75, 0, 0, 0.25];
  const model = { symbols: 'ACGT', background: [0.25, 0.25, 0.25, 0.25], match: Float32Array.from(match) };
  // The last has 0.75 log2(3) = 1.189 bits.
  t.deepEqual([0, 1, 2].map((node) => logoStack(model, node)), [['G', 200], [''], ['TA', 30, 89]]);
});
