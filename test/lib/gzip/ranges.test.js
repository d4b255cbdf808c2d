import { constants, deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { joinChecksums, MemberCheck } from '#lib/gzip/checksum';
import { fileStart } from '#lib/gzip/inflater';
import { OVERSHOOT } from '#lib/gzip/kernel';
import {
  guessBlocks, guessMembers, inflateFrom, reachesTooFarBack, replaceMarkers, windowAfter,
} from '#lib/gzip/ranges';
import { crcOf, gzipFiles, inBgzf, sampleText, TEXTS } from '../../helpers/gzip-files.js';
import { seeded } from '../../helpers/random-models.js';

const NO_WINDOW = new Uint8Array();
const readerOf = (file, most = Infinity) => (target, at) => file.copy(target, 0, at, Math.min(at + most, file.length));

/** Inflates in jobs of `room` bytes, each of which starts from copies of what the last one left. */
function inflate(file, room = 2 ** 20, mostRead = Infinity) {
  const [texts, check] = [[], new MemberCheck()];
  for (let [cursor, window] = [fileStart(), NO_WINDOW]; ;) {
    const text = Buffer.alloc(room + OVERSHOOT);
    const inflated = structuredClone(inflateFrom(readerOf(file, mostRead), cursor, window, Infinity, text));
    const damage = check.add(inflated.stretches) ?? inflated.damage;
    if (damage) throw new Error(damage);
    texts.push(text.subarray(0, inflated.length));
    [cursor, window] = [inflated.cursor, windowAfter(window, text, inflated)];
    if (inflated.pause === 'full') continue;
    if (!/member|padding/.test(cursor.next.name)) throw new Error('unexpected end of file');
    return Buffer.concat(texts);
  }
}

function outcome(action) {
  try {
    return action().toString('latin1');
  } catch (error) {
    return { damage: error.message };
  }
}

test('the text is zlib\'s, wherever the input and the output are cut', (t) => {
  const [rooms, reads] = [fc.constantFrom(97, 5000, 2 ** 20), fc.constantFrom(1, 7, 1000, Infinity)];
  t.notThrows(() => fc.assert(fc.property(gzipFiles(20_000), rooms, reads, (file, room, mostRead) =>
    inflate(file, room, mostRead).equals(gunzipSync(file))), seeded(80)));
});

test('texts longer than the kernel\'s buffers are whole', (t) => {
  for (const kind of Object.keys(TEXTS)) {
    const text = sampleText(kind, 600_000);
    t.true(inflate(gzipSync(text)).equals(text), kind);
  }
});

test('a match may reach back the whole window, which zlib never writes', (t) => {
  const start = sampleText('noise', 32_768);
  const text = Buffer.concat([start, start.subarray(0, 258)]);
  // The last block is fixed: length 258, distance 24,577 + 8,191, and the end.
  const bits = ['1', '10', '11000101', '11101', '1'.repeat(13), '0000000'].join('').padEnd(40, '0');
  const block = Buffer.from(bits.match(/.{8}/g).map((byte) => parseInt([...byte].reverse().join(''), 2)));
  const whole = gzipSync(text);
  const stored = deflateRawSync(start, { level: 0, finishFlush: constants.Z_SYNC_FLUSH });
  const file = Buffer.concat([whole.subarray(0, 10), stored, block, whole.subarray(-8)]);
  t.true(gunzipSync(file).equals(text));
  t.true(inflate(file, 1000).equals(text));
});

test('with any one bit changed, a file gives zlib\'s text or zlib\'s complaint', (t) => {
  const text = sampleText('fasta', 250);
  const seen = new Set();
  for (const options of [{}, { strategy: constants.Z_FIXED }, { strategy: constants.Z_RLE }, { level: 0 }]) {
    const file = gzipSync(text, options);
    for (let bit = 0; bit < 8 * file.length; bit++) {
      const changed = file.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << bit % 8) : byte));
      const expected = outcome(() => gunzipSync(changed));
      const found = outcome(() => inflate(changed, 2000));
      // zlib judges a CRC even where the rest of the trailer is missing.
      if (found.damage === 'unexpected end of file') t.regex(expected.damage, /end of file|data check/, `bit ${bit}`);
      else t.deepEqual(found, expected, `bit ${bit}`);
      seen.add(expected.damage);
    }
  }
  t.true(seen.size > 15);
});

test('checksums join to that of the whole, also past 4 GB', (t) => {
  const checksum = (bytes) => ({ crc: crcOf(bytes), length: bytes.length });
  const text = sampleText('noise', 70_000);
  for (const cut of [0, 1, 4097, text.length]) {
    t.deepEqual(joinChecksums(checksum(text.subarray(0, cut)), checksum(text.subarray(cut))), checksum(text));
  }
  // The CRC of 5 GiB of zeros, from Python's zlib.crc32.
  const stretches = Array(5 * 1024).fill(checksum(Buffer.alloc(2 ** 20)));
  const trailer = { crc: 0x193838c3, length: 2 ** 30 };
  t.is(new MemberCheck().add([...stretches, { crc: 0, length: 0, trailer }]), undefined);
});

test('a guess starts where the text before it stops, and its markers give the text', (t) => {
  const text = sampleText('fasta', 700_000);
  const read = readerOf(gzipSync(text, { memLevel: 5 }));
  for (const bit of [81, 9001, 400_000, 2_000_003]) {
    const [bytes, symbols] = [Buffer.alloc(2 ** 20), new Uint16Array(2 ** 20)];
    const before = inflateFrom(read, fileStart(), NO_WINDOW, bit, bytes);
    const window = windowAfter(NO_WINDOW, bytes, before);
    const guess = guessBlocks(read, bit, Infinity, symbols);
    t.is(guess.startBit, before.cursor.bit);
    t.true(symbols.some((symbol) => symbol > 255));
    t.false(reachesTooFarBack(symbols, window));
    t.true(reachesTooFarBack(symbols, window.subarray(-10)));
    const stretches = replaceMarkers(symbols, guess.stretches, window, bytes.subarray(before.length));
    t.true(bytes.subarray(0, before.length + guess.length).equals(text));
    t.is(stretches[0].crc, crcOf(text.subarray(before.length)));
  }
});

test('a guess in BGZF takes the members that start in its range', (t) => {
  const text = sampleText('fasta', 50_000);
  const startOf = (member) => 8 * (inBgzf(text.subarray(0, 5000 * member), 5000).length - 28);
  const bytes = Buffer.alloc(2 ** 16);
  const guess = guessMembers(readerOf(inBgzf(text, 5000)), startOf(2) + 8, startOf(5) + 8, bytes);
  t.deepEqual([guess.startBit, guess.cursor.bit], [startOf(3), startOf(6)]);
  t.true(bytes.subarray(0, guess.length).equals(text.subarray(15_000, 30_000)));
});

test('stored and fixed blocks offer nothing to guess', (t) => {
  for (const options of [{ level: 0 }, { strategy: constants.Z_FIXED }]) {
    const file = gzipSync(sampleText('fasta', 300_000), options);
    t.is(guessBlocks(readerOf(file), 0, Infinity, new Uint16Array(1e6)), undefined);
  }
});
