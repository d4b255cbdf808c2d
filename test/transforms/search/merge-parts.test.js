// The expected value of a merge is the output of the unsharded search, which other tests hold to HMMER's.
import { createReadStream, createWriteStream, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import {
  formatHtml, formatNdjson, formatStockholm, formatText, formatTsv, loadModels, mergeParts, readSequences, searchShard,
} from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { scoringStages, selectionStages } from '#transforms/search/search-stages';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { randomModel, randomSequences, seeded } from '../../helpers/random-models.js';
import { bgzf, DISGUISES } from '../../helpers/specimens.js';

const globin = await loadModels(fixturePath('globin-hmmer.hmm'));
const PROTEINS = fixturePath('proteins.fa');

/** Searches every shard, and gives the paths of the parts. `inputs()` gives the paths or streams for one. */
async function writeParts(folder, models, inputs, count, options) {
  const paths = Array.from({ length: count }, (_, at) => join(folder, `${at + 1}.part`));
  for (const [at, path] of paths.entries()) {
    const part = await searchShard(models, inputs(), { threads: 0, ...options, shard: { index: at + 1, count } });
    await pipeline(part, createWriteStream(path));
  }
  return paths;
}

const STORES = {
  ...DISGUISES,
  plain: (text) => text,
  'a title line': (text) => `A title that is longer than some of the shares are\n${text}`,
  'indented headers': (text) => text.replace(/^>(?=\w*[02468] )/gm, ' >'),
  'small BGZF blocks': (text) => bgzf(...text.match(/.{1,37}/gs), ''),
  FASTQ: (text) => text.replace(/^>(.*)\n([^>]*)/gm, (_, header, lines) => {
    const residues = lines.replaceAll('\n', '') || 'A';
    return `@${header}\n${residues}\n+\n${'I'.repeat(residues.length)}\n`;
  }),
};

/** Records are drawn from a few sequences, so scores tie. Headers are long, so boundaries fall inside them. */
const files = fc.array(fc.record({
  picks: fc.array(fc.nat(7), { minLength: 1, maxLength: 25, size: 'max' }),
  store: fc.oneof(fc.constantFrom('plain', 'small BGZF blocks'), fc.constantFrom(...Object.keys(STORES))),
  isPiped: fc.constantFrom(false, false, false, true),
}), { minLength: 1, maxLength: 3 });

const searches = fc.record({
  seed: fc.noBias(fc.nat()),
  modelCount: fc.integer({ min: 1, max: 3 }),
  groupBy: fc.constantFrom('model', 'sequence'),
  thresholds: fc.constantFrom({}, { evalue: 1 }, { evalue: 0.01, domainEvalue: 0.1 }, { databaseSize: 3 },
    { evalue: Infinity, score: -0 }),
  forward: fc.boolean(),
  correctNull2: fc.boolean(),
  dna: fc.constantFrom({}, {}, { bothStrands: true }, { translate: { minLength: 4 } }),
  extra: fc.constantFrom({}, { histogram: true }, { prefilter: 0.3 }),
});

function prepareSearch({ seed, modelCount, dna, extra, ...rest }) {
  const recipe = { length: 12, alphabet: dna.bothStrands ? 'nucleic' : 'amino' };
  const models = Array.from({ length: modelCount }, (_, at) => randomModel({ ...recipe, seed: seed + at }));
  models[0].calibration = { mu: -8, lambda: 0.3 };
  const source = dna.translate ? randomModel({ seed, length: 30, alphabet: 'nucleic' }) : models[0];
  const pool = ['', ...randomSequences(source, seed, 7, 60).map(({ residues }) => residues)];
  const options = { ...rest, ...dna, ...extra, threads: 0 };
  return { models, pool, options: { ...options, histogram: options.histogram && options.groupBy === 'model' } };
}

/** Every output, from the records of a search. */
function reports(records) {
  const report = (selection, formatter) => collectText(records, ...selectionStages(selection), formatter);
  return Promise.all([
    report({}, formatText()),
    report({}, formatTsv()),
    report({}, formatHtml()),
    report({ rank: false }, formatNdjson()),
    records[0].groupBy === 'model' ? report({}, formatStockholm()) : report({ removeOverlaps: true }, formatText()),
  ]);
}

test('merged parts give the outputs of one search, for any inputs, options and number of shards', async (t) => {
  const folder = scratchFolder(t);
  const counts = fc.constantFrom(1, 2, 2, 3, 3, 4, 5, 7, 29);
  await fc.assert(fc.asyncProperty(searches, files, counts, fc.nat(), async (search, recipes, count, rotation) => {
    const { models, pool, options } = prepareSearch(search);
    const paths = recipes.map(({ picks, store }, file) => {
      const text = picks.map((pick, at) =>
        `>f${file}r${at} 5' >3' é, a long description >of it\n${pool[pick].replace(/.{1,20}/g, '$&\n')}`).join('');
      writeFileSync(join(folder, `input${file}`), STORES[store](text));
      return join(folder, `input${file}`);
    });
    const batches = await Promise.all(paths.map((path) => collect(createReadStream(path), readSequences())));
    const whole = await collect(batches.flat(), ...scoringStages(models, options));

    const inputs = () => paths.map((path, file) => (recipes[file].isPiped ? feed(readFileSync(path), 300) : path));
    const parts = (await writeParts(folder, models, inputs, count, options)).reverse();
    const merged = await collect(await mergeParts([...parts.splice(rotation % count), ...parts]));
    t.deepEqual(await reports(merged), await reports(whole));
    t.is(merged.at(-1).residues, whole.at(-1).residues);
  }), seeded(40));
});

const countsOf = (paths) => paths.map((path) =>
  JSON.parse(readFileSync(path, 'utf8').split('\n').at(-3)).runs.reduce((total, { count }) => total + count, 0));

for (const [name, store, fileCount] of [
  ['plain FASTA', (text) => text, 1],
  ['BGZF', (text) => bgzf(...text.match(/.{1,2000}/gs), ''), 1],
  ['one gzip file', gzipSync, 1],
  ['many gzip files', gzipSync, 8],
]) {
  test(`shares of ${name} are even`, async (t) => {
    const folder = scratchFolder(t);
    const path = join(folder, 'input');
    writeFileSync(path, store('>name\nACDEFGHIKLMNPQRSTVWY\n'.repeat(4000 / fileCount)));
    const parts = await writeParts(folder, globin, () => Array(fileCount).fill(path), 4, { thresholds: { score: 0 } });
    for (const count of countsOf(parts)) t.true(count > 850 && count < 1150, `${count} of 4000 in one of 4 shares`);
  });
}

test('a shard does not read the other shares, and says where its line numbers count from', async (t) => {
  const path = join(scratchFolder(t), 'input');
  writeFileSync(path, '>a\nACDEF\n>b\nACDEF\n>c\nACDEF\n>d\nAC\0EF\n');
  const run = async (index) => collect(await searchShard(globin, [path], { shard: { index, count: 2 } }));
  await t.notThrowsAsync(run(1));
  await t.throwsAsync(run(2), { message: /input, counting from the first record after byte 18, line 2: there is bin/ });
});

test('damaged BGZF fails a shard, and loses no records quietly', async (t) => {
  const folder = scratchFolder(t);
  const text = fixture('proteins.fa').toString();
  const flipped = bgzf(text, text, text, '');
  flipped[flipped.length >> 1] ^= 1;
  const partsOf = (bytes) => {
    writeFileSync(join(folder, 'input'), bytes);
    return writeParts(folder, globin, () => [join(folder, 'input')], 5);
  };
  for (const bytes of [flipped, bgzf(text, text)]) {
    await t.throwsAsync(partsOf(bytes), { message: /input: the (BGZF|gzip) data is (corrupt|cut short)/ });
  }
  const counts = countsOf(await partsOf(Buffer.concat([bgzf(text), gzipSync(text), bgzf(text, '')])));
  t.is(counts.reduce((sum, count) => sum + count), 3 * text.match(/^>/gm).length, 'plain gzip among the blocks');
});

test('a part that is cut short or changed is refused by name', async (t) => {
  const noHits = { thresholds: { score: 999 } };
  const [first, second] = await writeParts(scratchFolder(t), globin, () => [PROTEINS], 2, noHits);
  const whole = readFileSync(second);
  for (let at = 0; at < whole.length; at += at < whole.length - 100 ? 23 : 3) {
    writeFileSync(second, whole.subarray(0, at));
    await t.throwsAsync(mergeParts([second, first]), { message: /2\.part: the part is cut short/ });
    writeFileSync(second, whole.map((byte, position) => (position === at ? byte ^ 1 : byte)));
    t.like(await t.throwsAsync(mergeParts([second, first])), { kind: 'format', file: second });
  }
});

test('a missing, repeated or foreign part is refused by name', async (t) => {
  const make = (options, { models = globin, inputs = () => [PROTEINS], count = 3 } = {}) =>
    writeParts(scratchFolder(t), models, inputs, count, options);
  const [one, two, three] = await make();
  await t.throwsAsync(mergeParts([one, three]), { message: 'part 2/3 is missing' });
  await t.throwsAsync(mergeParts([three]), { message: 'parts 1/3, 2/3 are missing' });
  await t.throwsAsync(mergeParts([one, two, three, two]), { message: /2\.part: part 2\/3 is given twice/ });
  await t.throwsAsync(mergeParts([one, two, PROTEINS]), { message: /proteins\.fa: this is not a part/ });

  for (const [difference, [foreign]] of [
    ['other options', await make({ thresholds: { evalue: 1 } })],
    ['other options', await make({ correctNull2: false })],
    ['other models', await make({}, { models: [{ ...globin[0], calibration: undefined }] })],
    ['other input', await make({}, { inputs: () => [fixturePath('globins.fa')] })],
    ['another number of shards', await make({}, { count: 2 })],
  ]) {
    const message = `${foreign}: this part does not belong with ${two}: it was made with ${difference}`;
    await t.throwsAsync(mergeParts([foreign, two, three]), { message });
  }
  const piped = (text) => make({}, { inputs: () => [feed(text)], count: 2 });
  await t.throwsAsync(mergeParts([(await piped('>a\nAC\n'))[0], (await piped('>a\nAD\n'))[1]]), { message: /input$/ });
});

test('a part of a later version is refused as such', async (t) => {
  const [path] = await writeParts(scratchFolder(t), globin, () => [PROTEINS], 1);
  writeFileSync(path, readFileSync(path, 'utf8').replace('"version":1', '"version":2'));
  await t.throwsAsync(mergeParts([path]), { message: /version 2, which needs a later hmmstream/ });
});

test('the models and the warnings of the shards come back', async (t) => {
  const parts = await writeParts(scratchFolder(t), globin, () => [feed('>a\nAC1DE\n>b\nACDE\n')], 2);
  const warnings = [];
  const [start] = await collect(await mergeParts(parts, { onWarning: (text) => warnings.push(text) }));
  t.deepEqual(start.models, globin);
  t.deepEqual(warnings, ['the piped input, line 2: 1 digit among the residues was skipped']);
});

test('a shard must be one of its count', async (t) => {
  for (const shard of [undefined, { index: 0, count: 2 }, { index: 3, count: 2 }, { index: 1.5, count: 2 }]) {
    t.like(await t.throwsAsync(searchShard(globin, [PROTEINS], { shard })), { kind: 'usage' });
  }
});

test('destroying a shard closes an idle input, and an input that fails fails the shard', async (t) => {
  const idleShard = async () => {
    const input = new Readable({ read() {} });
    input.push(fixture('proteins.fa'));
    return { input, part: await searchShard(globin, [input], { shard: { index: 1, count: 2 } }) };
  };
  const abandoned = await idleShard();
  abandoned.part.once('data', () => abandoned.part.destroy());
  await new Promise((closed) => abandoned.input.on('close', closed));

  const failing = await idleShard();
  failing.part.once('data', () => failing.input.destroy(new Error('lost')));
  await t.throwsAsync(collect(failing.part), { message: 'lost' });
});
