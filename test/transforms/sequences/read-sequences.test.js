import { once } from 'node:events';
import { PassThrough, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { HmmstreamError, readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { fixture } from '../../helpers/files.js';
import { seeded } from '../../helpers/random-models.js';
import { bgzf, DISGUISES, endless, FOREIGN_FILES, PACKED_GCG_DATA, SEQUENCE_FILES } from '../../helpers/specimens.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const view = (batches) => batches.flatMap(unpackBatch);

async function read(input, chunks, options) {
  const warnings = [];
  const stage = readSequences({ file: 'in', onWarning: (message) => warnings.push(message), ...options });
  const batches = await collect(feed(input, chunks), stage);
  return { sequences: view(batches), warnings };
}

const refuses = (t, reading, message, kind = 'format') =>
  t.throwsAsync(reading, { instanceOf: HmmstreamError, message }).then((error) => t.is(error.kind, kind));

for (const name of ['proteins.fa', 'swissprot.dat']) {
  const inputs = () => feed(gzipSync(fixture(name)), 100).toArray();
  testStageContract(`readSequences of ${name}`, { create: readSequences, inputs, view });
}

for (const [format, [file, sequences]] of Object.entries({ ...SEQUENCE_FILES, 'packed gcgdata': PACKED_GCG_DATA })) {
  test(`${format} is found and read, wherever it is cut`, async (t) => {
    const cuts = Array.from({ length: file.length }, (_, at) => [at]);
    for (const chunks of [1, ...cuts]) t.deepEqual(await read(file, chunks), { sequences, warnings: [] }, `${chunks}`);
  });
}

for (const [disguise, store] of Object.entries(DISGUISES)) {
  test(`every format reads the same with ${disguise}`, async (t) => {
    for (const [format, [text, sequences]] of Object.entries(SEQUENCE_FILES)) {
      for (const chunks of [1, Infinity]) {
        t.deepEqual(await read(store(text), chunks), { sequences, warnings: [] }, format);
      }
    }
  });
}

test('a stated format overrides the content', async (t) => {
  const { sequences } = await read('>a\nAC-D\n', 1, { format: 'a2m' });
  t.deepEqual(sequences, [{ name: 'a', residues: 'ACD' }]);
  t.throws(() => readSequences({ format: 'zuker' }), { message: /format must be one of fasta/ });
});

test('pir, if stated, also means NBRF', async (t) => {
  for (const [text, sequences] of [SEQUENCE_FILES.pir, SEQUENCE_FILES.nbrf]) {
    t.deepEqual((await read(text, 1, { format: 'pir' })).sequences, sequences);
  }
});

test('each header is read as UTF-8, or else as Latin-1', async (t) => {
  for (const record of ['>a é\nAC\n', 'ID   a\nDE   é\nSQ\n     AC\n//\n']) {
    const { sequences } = await read(Buffer.concat([Buffer.from(record), Buffer.from(record, 'latin1')]), 3);
    t.deepEqual(sequences.map(({ description }) => description), ['é', 'é']);
  }
});

test('the markup of an alignment follows its residues', async (t) => {
  const text = '# STOCKHOLM 1.0\na AC.D\n#=GR a SS HE.C\nb ACED\n//\n';
  const [{ markup }] = await collect(feed(text), readSequences());
  t.deepEqual(markup.map((row) => row?.structure), ['HEC', undefined]);
});

/** A file, its sequences as `name:RESIDUES`, and the one warning. */
const NOTED = {
  'a title': ['My proteins\n\nand more\n>a\nAC\n', 'a:AC', /line 1: 2 lines outside any record, the first here, were skipped/],
  'comment lines': [';x\n>a\n; y > z\nAC\n', 'a:AC', /line 1: 2 comment lines/],
  'comments of other kinds': ['>a\nAC\n# x\n %y\n// z\nD\n', 'a:ACD', /line 3: 3 comment lines/],
  'a slash that starts a line': ['>a\nAC\n/D\n', 'a:ACXD', /line 3: 1 sign/],
  'a comment in GenBank': ['LOCUS a\nORIGIN\n# note\n 1 ac\n//\n', 'a:AC', /line 3: 1 comment line/],
  'a long licence': [`${'# words\n'.repeat(310)}>a\nAC\n`, 'a:AC', /line 1: 310 lines outside/],
  'a stop within NBRF': ['>P1;a\n\nAC*\nD*\n', 'a:ACXD', /line 4: 1 sign/],
  'FASTA whose name starts as in NBRF': ['>P1;size=3\nACD*\n', 'P1;size=3:ACDX', /line 2: 1 sign/],
  'a stop after many features': [
    `##gff-version 3\n${'a\tx\tCDS\t1\t3\t.\t+\t0\tID=b\n'.repeat(400)}##FASTA\n>a\nA*\n`, 'a:AX', /line 404: 1 sign/,
  ],
  'numbered residues': ['>a\n 1 ac de\r\n 5 f\n', 'a:ACDEF', /line 2: 2 digits/],
  'stops and gaps': ['>a\r\nAC\r\nA*-.\r\n', 'a:ACAXXX', /line 3: 3 signs such as \* or -.* read as X/],
  'empty records': ['>a\n>b\nAC\n>c', 'a: b:AC c:', /line 1: 2 records with no residues/],
  'a record with no name': ['>a\nA\n> \nC\n', 'a:A unnamed:C', /line 3: 1 record with no name/],
  'a non-breaking space': ['>a\nA\u00a0C\n', 'a:AC', /line 2: 2 non-ASCII bytes/],
  'joined files with byte-order marks': ['\uFEFF>a\nA\n\uFEFF>b\nC\n', 'a:A b:C', /line 3: 3 non-ASCII bytes/],
  'a header with no line end before it': ['>a\nAC>d\n', 'a:ACXD', /line 2: .*is a line end missing/],
  'a title in GenBank': ['Release 1\nLOCUS a\nORIGIN\n 1 ac\n//\n', 'a:AC', /line 1: 1 line outside any record/],
  'a stop in FASTQ': ['@a\nA*\n+\nII\n', 'a:AX', /line 2: 1 sign/],
  'an EMBL entry with no sequence': ['ID   a\nCO   join(b)\n//\n', 'a:', /line 1: 1 record with no residues/],
};

for (const [kind, [text, expected, warning]] of Object.entries(NOTED)) {
  test(`${kind}: counted and reported once, or refused if strict`, async (t) => {
    for (const chunks of [1, Infinity]) {
      const { sequences, warnings } = await read(text, chunks);
      t.is(sequences.map(({ name, residues }) => `${name}:${residues}`).join(' '), expected);
      t.is(warnings.length, 1);
      t.regex(warnings[0], warning);
      const place = warnings[0].split(':')[0];
      await refuses(t, read(text, chunks, { strict: true }), new RegExp(`^${place}: strict reading refuses`));
    }
  });
}

test('duplicate names, lower case, blank lines and an indented header need no note', async (t) => {
  t.deepEqual(await read('>a\nac d\n\n \t\n >a\nEF\n\x1a', 1, { strict: true }), {
    sequences: [{ name: 'a', residues: 'ACD' }, { name: 'a', residues: 'EF' }],
    warnings: [],
  });
});

test('empty and blank input give no batch', async (t) => {
  for (const input of ['', '\n \r\n', '\uFEFF', gzipSync('')]) {
    t.deepEqual(await collect(feed(input), readSequences()), []);
  }
});

const gzipped = gzipSync(fixture('proteins.fa'));
const INVALID = {
  ...FOREIGN_FILES,
  'a model': [fixture('helix.hmm'), /^in: this is a model file.*arguments swapped/],
  'a binary model': [fixture('helix.bin'), /^in: this is a model file/],
  prose: ['Some words on proteins.\n', /^in: this is not a known sequence/],
  'bare residues': ['ACDEFGHIKLMNPQRSTVWY\n', /put a line such as ">name" above/],
  'residues in groups': ['MKVLITGASG FIGSHLAERL\nLAEGHEVIGL DNL\n', /put a line such as ">name" above/],
  'residues in numbered groups': ['  1 mkvlitgasg figshlaerl\n 21 laegh\n', /put a line such as ">name" above/],
  'a table': ['Entry\tSequence\nZ1\tMKVLITGASG\n', /this is a table; FASTA is needed/],
  'a table with commas': ['Entry,Sequence\nZ1,MKVLITGASG\n', /this is a table/],
  GFA: ['H\tVN:Z:1.0\nS\t1\tACGT\n', /GFA assembly graph/],
  'GFF without sequences': ['a\tx\tCDS\t1\t3\t.\t+\t0\tID=b\n', /^in: this GFF file has features but no ##FASTA/],
  'truncated NBRF': ['>P1;a\nsome enzyme\nACD\n', /line 3 \(a\): the record is cut short/],
  'binary data': ['\x7fELF\0\0\n', /binary data/],
  'FASTA with a hole': ['>a\nAC\nD\0\0\0', /^in, line 3: there is binary data/],
  'truncated EMBL': ['ID   a\nSQ\n     AC\n', /^in, line 3 \(a\): the record is cut short: \/\/ is missing/],
  'GenBank cut and joined': ['LOCUS a\nORIGIN\n 1 ac\nLOCUS b\n', /^in, line 4 \(a\): the record is cut short/],
  'truncated FASTQ': ['@a\nACGT\n+\nII', /\(a\): the record is cut short/],
  'FASTQ with too many qualities': ['@a\nAC\n+\nIII\n', /line 4 \(a\): the qualities and the residues differ/],
  'FASTQ without qualities': ['@a\nAC\n@b\nAC\n', /line 3 \(a\): a record starts before/],
  'GCG without its dots': ['!!AA_SEQUENCE 1.0\nACD\n', /line with "\.\."/],
  'truncated packed bases': ['>>>>a 2BIT Len: 100\n\nAC', /packed sequence is cut short/],
  'truncated gzip': [gzipped.subarray(0, -100), /^in: the gzip data is cut short/],
  'gzip without its checksum': [gzipped.subarray(0, -8), /gzip data is cut short/],
  'gzip with a wrong checksum': [Buffer.from(gzipped).fill(1, gzipped.length - 8), /gzip data is corrupt/],
  'gzip and then text': [Buffer.concat([gzipped, Buffer.from('>a\nAC\n')]), /gzip data is corrupt/],
  'gzip with a hole between members': [Buffer.concat([gzipped, Buffer.alloc(9), gzipped]), /gzip data is corrupt/],
  'BGZF cut between blocks': [bgzf('>a\nAC\n', '>b\nAC\n'), /cut short.*end marker/],
};

for (const [kind, [input, message]] of Object.entries(INVALID)) {
  test(`refuses ${kind}`, async (t) => {
    for (const chunks of [input.length > 1000 ? 997 : 1, Infinity]) await refuses(t, read(input, chunks), message);
  });
}

test('refuses a file that has no record of the stated format', async (t) => {
  await refuses(t, read(SEQUENCE_FILES.embl[0], 7, { format: 'fasta' }), /no line starts with ">"/);
  await refuses(t, read(SEQUENCE_FILES.fasta[0], 7, { format: 'genbank' }), /no record of the format/);
});

test.serial('refuses an endless header or line, and an absurd length', async (t) => {
  await refuses(t, collect(endless('>a\nA\n>b ', 'x'), readSequences()), /line 3: the header is longer/, 'limit');
  await refuses(t, collect(endless('ID   a\nDE   ', 'x'), readSequences()), /line 2: the line is longer/, 'limit');
  await refuses(t, read('>>>>a 2BIT Len: 4000000000\n'), /\(a\): the sequence is longer/, 'limit');
});

test('keeps a megabyte header with Ctrl-A and ">" inside', async (t) => {
  const description = 'protein [E. coli]\x01WP_1.1 protein >gi|2 x'.repeat(30_000);
  t.deepEqual((await read(`>a\nA\n>b ${description}\nC\n>c\nD\n`, 65_536)).sequences, [
    { name: 'a', residues: 'A' }, { name: 'b', description, residues: 'C' }, { name: 'c', residues: 'D' },
  ]);
});

test('batches are bounded, and own their residues; a long sequence has one to itself', async (t) => {
  const lengths = [...Array(10_000).fill(3), 3_000_000, ...Array(2000).fill(500)];
  for (const record of [(residues) => `>s\n${residues}\n`, (residues) => `LOCUS s\nORIGIN\n${residues}\n//\n`]) {
    const batches = await collect(feed(lengths.map((length) => record('A'.repeat(length))).join('')), readSequences());
    t.deepEqual(view(batches).map(({ residues }) => residues.length), lengths);
    for (const { residues, offsets } of batches) {
      t.true(offsets.length === 2 || (offsets.length > 2 && offsets.length <= 4098 && residues.length <= 2 ** 19));
      t.is(residues.buffer.byteLength, residues.length);
    }
  }
});

test('FASTA agrees with a line-by-line reading of random files', async (t) => {
  const piece = fc.constantFrom(...'>;\n\n\r 7*@[`{z', '\r\n', 'ACDEFGHIKLMNPQRS');
  const sizes = fc.constantFrom(1, 2, 15, 16, 17, 1000);
  await fc.assert(fc.asyncProperty(fc.array(piece, { size: 'medium' }), sizes, async (pieces, chunks) => {
    const text = `>first\n${pieces.join('')}`;
    const expected = [];
    // Digits are skipped, so they do not keep a ">" or ";" after them from starting its line.
    const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/^[ \d]+/, ''));
    for (const line of lines.filter((candidate) => candidate[0] !== ';')) {
      if (line[0] === '>') expected.push([line.slice(1).trim().split(' ')[0] || 'unnamed', '']);
      else expected.at(-1)[1] += line.replace(/[ \d]/g, '').replace(/[^a-z]/gi, 'X').toUpperCase();
    }
    t.deepEqual((await read(text, chunks)).sequences.map(({ name, residues }) => [name, residues]), expected);
  }), seeded(200));
});

test('complete records leave while the input is still open', async (t) => {
  for (const text of ['>a\nAC\n>b\nD', 'ID   a\nSQ\n     AC\n//\n']) {
    const stage = readSequences();
    stage.write(Buffer.from(text));
    const [batch] = await once(stage, 'data');
    stage.destroy();
    t.deepEqual(unpackBatch(batch), [{ name: 'a', residues: 'AC' }]);
  }
});

test('a stalled consumer stops the reading, and an abort ends it', async (t) => {
  const chunk = Buffer.alloc(2 ** 20, `>a\n${'A'.repeat(1020)}\n`);
  let chunksTaken = 0;
  function* counted() {
    while (++chunksTaken < 1000) yield chunk;
  }
  const controller = new AbortController();
  const stalled = new Writable({ objectMode: true, highWaterMark: 1, write() {} });
  const reading = pipeline(counted, readSequences(), stalled, { signal: controller.signal });
  await sleep(200);
  t.true(chunksTaken < 20);
  controller.abort();
  await t.throwsAsync(reading, { name: 'AbortError' });
});

test('iteration ends with an error if the stage is destroyed, and leaving it destroys the stage', async (t) => {
  const interrupted = new PassThrough().pipe(readSequences());
  const reading = interrupted.toArray();
  interrupted.destroy();
  await t.throwsAsync(reading, { code: 'ERR_STREAM_PREMATURE_CLOSE' });

  const left = readSequences();
  left.write(Buffer.from('>a\nA\n>b\n'));
  for await (const batch of left) if (batch) break;
  t.true(left.destroyed);
});
