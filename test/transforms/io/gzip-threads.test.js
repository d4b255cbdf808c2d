import { constants, deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { accessPointIn } from '#transforms/io/compression/access-points';
import { StreamSource } from '#transforms/io/compression/gzip-sources';
import { inflateOnThreads } from '#transforms/io/compression/gzip-threads';
import { release } from '#transforms/threads/shared-memory';
import { gzipFiles, inBgzf, sampleText } from '../../helpers/gzip-files.js';
import { chunksOf, inflateInJobs, shuffledThreads } from '../../helpers/gzip-threads.js';
import { seeded } from '../../helpers/random-models.js';

const FASTA = sampleText('fasta', 400_000);

function testProperty(title, files, sizes, runs) {
  const plans = fc.record({
    text: fc.constantFrom(...sizes), chunk: fc.constantFrom(13, 1000, 2 ** 20),
    count: fc.constantFrom(8, 3, 2, 1), seed: fc.nat(),
  });
  test.serial(title, (t) => t.notThrowsAsync(fc.assert(fc.asyncProperty(files, plans, async (file, plan) => {
    const text = await inflateInJobs(file, { ...plan, threads: shuffledThreads(plan.count, plan.seed) });
    return text.equals(gunzipSync(file));
  }), seeded(runs))));
}

testProperty('the text is zlib\'s, however jobs are cut and ordered', gzipFiles(30_000), [900, 5000, 30_000], 60);
testProperty('ranges may be of a few bytes', gzipFiles(700), [3, 10, 60], 30);

/** Each chunk's text, with the access point of its middle. */
async function chunksFrom(file, threads, from) {
  const [source, chunks] = [new StreamSource(chunksOf(file, Infinity)), []];
  await source.waitForMore(file.length);
  for await (const bytes of inflateOnThreads(source, threads, { text: 3000, leastRange: 1, overlap: 3000 }, from)) {
    chunks.push({ text: Buffer.from(bytes), middle: accessPointIn(bytes, bytes.length >> 1) });
    release(bytes);
  }
  return chunks;
}

test.serial('inflating goes on from any access point, even one that is itself of such a run', (t) => t.notThrowsAsync(
  fc.assert(fc.asyncProperty(gzipFiles(30_000), fc.nat(), async (file, seed) => {
    let [rest, from] = [gunzipSync(file)];
    for (const count of [4, 1, 3]) {
      const chunks = await chunksFrom(file, shuffledThreads(count, seed), from);
      if (!Buffer.concat(chunks.map(({ text }) => text)).equals(rest)) return false;
      if (chunks.length === 0) break;
      const [chosen, ...later] = chunks.slice(seed % chunks.length);
      rest = Buffer.concat([chosen.text.subarray(chosen.text.length >> 1), ...later.map(({ text }) => text)]);
      from = structuredClone(chosen.middle);
    }
    return true;
  }), seeded(25)),
));

test('from an access point, the member\'s CRC is still checked', async (t) => {
  const file = gzipSync(FASTA.subarray(0, 20_000));
  const { middle } = (await chunksFrom(file, shuffledThreads(1))).at(-2);
  file[file.length - 8] ^= 1;
  await t.throwsAsync(chunksFrom(file, shuffledThreads(1), middle), { message: /incorrect data check/ });
});

async function callsFor(t, file, count) {
  const threads = shuffledThreads(count);
  t.true((await inflateInJobs(file, { text: 10_000, chunk: Infinity, threads })).equals(gunzipSync(file)));
  return threads.calls;
}

test('nearly all of an ordinary file is inflated from guesses, and so is one of many members', async (t) => {
  const members = Array.from({ length: 100 }, (_, at) => gzipSync(FASTA.subarray(4000 * at, 4000 * (at + 1))));
  for (const file of [gzipSync(FASTA, { memLevel: 4 }), Buffer.concat(members)]) {
    const { inflateFrom, replaceMarkers } = await callsFor(t, file, 8);
    t.true(inflateFrom <= 6 && replaceMarkers > 30, `${inflateFrom} and ${replaceMarkers}`);
  }
});

test('two threads make no guess that needs markers, but share BGZF', async (t) => {
  t.is((await callsFor(t, gzipSync(FASTA, { memLevel: 4 }), 2)).guessRange, 0);
  const { inflateFrom, guessRange, replaceMarkers } = await callsFor(t, inBgzf(FASTA, 3000), 2);
  t.true(inflateFrom <= 6 && guessRange > 30 && replaceMarkers === 0);
});

test('guessing is all but given up where it finds no block, or false ones', async (t) => {
  const nested = gzipSync(sampleText('gzip', 400_000), { level: 0 });
  for (const file of [gzipSync(FASTA, { strategy: constants.Z_FIXED }), nested]) {
    const { inflateFrom, guessRange } = await callsFor(t, Buffer.concat(Array(4).fill(file)), 4);
    t.true(guessRange < inflateFrom / 8, `${guessRange} and ${inflateFrom}`);
  }
});

test.serial('memory is flat for text that inflates a thousandfold, or that has no blocks to find', async (t) => {
  const sizes = { text: 30_000, leastRange: 100, overlap: 1000 };
  for (const level of [9, 0]) {
    const buffers = new Set();
    const source = new StreamSource(chunksOf(gzipSync(Buffer.alloc(2e7, 'N'), { level }), 2 ** 16));
    let length = 0;
    for await (const bytes of inflateOnThreads(source, shuffledThreads(4), sizes)) {
      length += bytes.length;
      buffers.add(bytes.buffer);
      release(bytes);
      if (bytes.length > 2 ** 16 || source.length > length + 2 ** 20) t.fail(`too much is held at byte ${length}`);
    }
    t.is(length, 2e7);
    t.true(buffers.size < 30);
  }
});

test('a file that stops at any byte is cut short', async (t) => {
  const text = FASTA.subarray(0, 500);
  for (const file of [gzipSync(text, { memLevel: 1 }), inBgzf(text, 200)]) {
    for (let length = 0; length < file.length; length++) {
      const cut = file.subarray(0, length);
      await t.throwsAsync(inflateInJobs(cut, { text: 200 }), { message: /^the gzip data is cut short/ });
    }
  }
});

test('a wrong CRC or length, text after the end and data after zeros are damage', async (t) => {
  const file = gzipSync(FASTA, { memLevel: 4 });
  const changedAt = (place) => file.map((byte, at) => (at === file.length + place ? byte ^ 1 : byte));
  for (const [parts, damage] of [
    [[changedAt(-8), file], 'incorrect data check'],
    [[changedAt(-4), file], 'incorrect length check'],
    [[file, FASTA], 'incorrect header check'],
    [[file, Buffer.alloc(50_000), file], 'more data follows a run of zeros'],
  ]) {
    const message = `the gzip data is corrupt (${damage})`;
    await t.throwsAsync(inflateInJobs(Buffer.concat(parts), { text: 20_000 }), { message });
  }
});

test('a guess may not copy from before the start of its member', async (t) => {
  const [first, second] = [sampleText('noise', 3000), FASTA.subarray(0, 3000)];
  const whole = gzipSync(Buffer.concat([first, second]));
  const file = Buffer.concat([
    whole.subarray(0, 10),
    deflateRawSync(first, { finishFlush: constants.Z_SYNC_FLUSH }),
    deflateRawSync(second, { dictionary: Buffer.concat([second.subarray(0, 100), first]) }),
    whole.subarray(-8),
  ]);
  t.throws(() => gunzipSync(file), { message: /too far back/ });
  await t.throwsAsync(inflateInJobs(file, { text: 2000 }), { message: /too far back/ });
});
