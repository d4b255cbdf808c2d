import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { HmmstreamError, readAlignments, readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { bgzf, COMPRESSED_FASTA, SEQUENCE_FILES } from '../../helpers/specimens.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const [fasta, sequences] = SEQUENCE_FILES.fasta;
const view = (batches) => batches.flatMap(unpackBatch);
const read = async (bytes, chunks) => view(await collect(feed(bytes, chunks), readSequences({ file: 'in' })));

for (const [name, file] of Object.entries(COMPRESSED_FASTA)) {
  const refuses = (t, bytes, state) => t.throwsAsync(read(bytes, 7), {
    instanceOf: HmmstreamError, message: new RegExp(`^in: the ${name} data is ${state}`),
  });

  testStageContract(`reading ${name}`, { create: readSequences, inputs: () => feed(file, 20).toArray(), view });

  test(`${name} is read wherever it is cut, also as files joined end to end`, async (t) => {
    const twice = Buffer.concat([file, file]);
    for (const chunks of [1, 5, [file.length], Infinity]) {
      t.deepEqual(await read(twice, chunks), [...sequences, ...sequences]);
    }
  });

  test(`${name} that stops at any byte is an error`, async (t) => {
    const twice = Buffer.concat([file, file]);
    for (let length = 10; length < twice.length; length++) {
      if (length !== file.length) await refuses(t, twice.subarray(0, length), 'cut short');
    }
  });

  test(`${name} with a changed byte, or with text after it, is an error`, async (t) => {
    await refuses(t, file.map((byte, at) => (at === file.length >> 1 ? byte ^ 1 : byte)), '(corrupt|cut short)');
    await refuses(t, Buffer.concat([file, Buffer.from(fasta)]), 'corrupt');
  });

  test(`${name} lies under every reader`, async (t) => {
    await t.throwsAsync(collect(feed(file), readAlignments({ format: 'stockholm' })), { message: /STOCKHOLM|Stockholm/ });
  });
}

test.serial('one xz stream that waits does not hold up another', async (t) => {
  const waiting = readSequences();
  waiting.write(Buffer.concat([COMPRESSED_FASTA.xz, COMPRESSED_FASTA.xz.subarray(0, 40)]));
  await once(waiting, 'data');
  t.deepEqual(await read(COMPRESSED_FASTA.xz), sequences);
  waiting.destroy();
});

test('zstd that needs a huge window says how to read it', async (t) => {
  await t.throwsAsync(read(Buffer.from('28b52ffd04a8010000', 'hex')), { message: /--long=31/ });
});

const hex = (...parts) => Buffer.from(parts.join(''), 'hex');
const ZSTD_MAGIC = '28b52ffd';
// Frame headers as RFC 8878 §3.1.1.1 lays them out.
const BEYOND_ZSTD = [
  ['a single segment of 140 MB', hex(ZSTD_MAGIC, 'a4', '003b5808', '010000'), /--long=31/],
  ['a window of 144 MB', hex(ZSTD_MAGIC, '04', '89', '010000'), /--long=31/],
  ['a dictionary', hex(ZSTD_MAGIC, '01', '00', '07', '010000'), /needs a dictionary; .* -D/],
];

for (const [need, frame, message] of BEYOND_ZSTD) {
  test(`zstd with ${need} is not called corrupt, in whichever frame`, async (t) => {
    const skippable = hex('502a4d18', '04000000', ZSTD_MAGIC);
    for (const before of [[], [COMPRESSED_FASTA.zstd], [COMPRESSED_FASTA.zstd, skippable]]) {
      const file = Buffer.concat([...before, frame]);
      for (const chunks of [1, Infinity]) await t.throwsAsync(read(file, chunks), { message });
    }
  });
}

test('xz with a large dictionary says how to read it', async (t) => {
  // printf '>a\nACD\n' | xz --lzma2=dict=128MiB,mf=hc3
  const file = hex(
    'fd377a585a000004e6d6b446020021011e0000009b0751660100063e610a4143',
    '440a00007cc221eb95cadfa900011f07162eb8731fb6f37d010000000004595a',
  );
  await t.throwsAsync(read(file), { message: /needs a dictionary of over 64 MB; pipe it through "xz -dc"/ });
});

test('zeros may pad bzip2, but hide nothing that follows them', async (t) => {
  const padded = Buffer.concat([COMPRESSED_FASTA.bzip2, Buffer.alloc(3_000_000)]);
  t.deepEqual(await read(padded, 65_536), sequences);
  t.deepEqual(await read(Buffer.concat([padded, padded])), [...sequences, ...sequences]);
  await t.throwsAsync(read(Buffer.concat([padded, Buffer.from(fasta)])), { message: /corrupt/ });
});

const records = Array.from({ length: 120 }, (_, index) => `>s${index}\n${'ACDEF'.repeat(8000 + index)}\n`);
const blocks = bgzf(...records, '');

test('BGZF keeps its order over many runs, and other gzip or padding may follow', async (t) => {
  const expected = await read(records.join(''));
  t.deepEqual(await read(blocks), expected);
  t.deepEqual(await read(Buffer.concat([blocks, Buffer.alloc(30)]), 1000), expected);
  t.deepEqual(await read(Buffer.concat([blocks, gzipSync(fasta)]), 1000), [...expected, ...sequences]);
});

test('BGZF that is cut or changed is an error', async (t) => {
  await t.throwsAsync(read(blocks.subarray(0, -40)), { message: /^in: the gzip data is cut short/ });
  const changed = blocks.map((byte, at) => (at === blocks.length - 35 ? byte ^ 1 : byte));
  await t.throwsAsync(read(changed), { message: /^in: the gzip data is corrupt/ });
});

test('BGZF blocks are read while their pipe is still open', async (t) => {
  const stage = readSequences();
  stage.write(bgzf(fasta));
  t.deepEqual(view(await once(stage, 'data')), [sequences[0]]);
  stage.destroy();
});
