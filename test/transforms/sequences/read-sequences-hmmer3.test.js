// Expected values are what hmmscan 3.3.2 prints for these files as queries, or the error with which it stops.
import test from 'ava';
import { bothStrands, HmmstreamError, readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';

async function read(text, chunks, options) {
  const warnings = [];
  const stage = readSequences({ engine: 'hmmer3', onWarning: (message) => warnings.push(message), ...options });
  return { sequences: (await collect(feed(text, chunks), stage)).flatMap(unpackBatch), warnings };
}

const READ = {
  blanks: ['>a\nAc*D._~\n', [{ name: 'a', residues: 'AC*D._~' }]],
  'spaces in a description': ['> \ta\t d  e \t\nAC\n', [{ name: 'a', description: 'd  e \t', residues: 'AC' }]],
  'titles joined by 0x01': ['>a\x01b c\x01d\nAC\n>e \x01f\nD\n', [
    { name: 'a\x01b', description: 'c', residues: 'AC' }, { name: 'e', residues: 'D' },
  ]],
  '">" in mid-line': ['>a\nAC> b x\nDE\n', [
    { name: 'a', residues: 'AC' }, { name: 'b', description: 'x', residues: 'DE' },
  ]],
  'empty records': ['>a\n\n>b', [{ name: 'a', residues: '' }, { name: 'b', residues: '' }]],
  'the rows of an alignment': [
    '# STOCKHOLM 1.0\na AC-*.~_D\nb --------\n//\n', [{ name: 'a', residues: 'AC*D' }, { name: 'b', residues: '' }],
  ],
  EMBL: [
    'ID   A; SV 1\nAC   P1; P2;\nAC   P3;\nDE   -one  \nDE     two\nDE   \nDE   three\nSQ   x\n     ACD* 10\nAC\n//\n',
    [{ name: 'A', accession: 'P1', description: '-one   two  three', residues: 'ACD*AC' }],
  ],
  GenBank: [
    'LOCUS       A 3\nDEFINITION  one  \n            two\nACCESSION   Q1\nVERSION     Q1.2  GI:3\nORIGIN\n 1 ac*\n//\n',
    [{ name: 'A', accession: 'Q1.2', description: 'one', residues: 'AC*' }],
  ],
};

for (const [kind, [text, sequences]] of Object.entries(READ)) {
  test(`reads ${kind} as HMMER 3 does`, async (t) => {
    for (const chunks of [1, Infinity]) {
      t.deepEqual(await read(text, chunks), { sequences, warnings: [] });
      t.deepEqual(await read(text, chunks, { strict: true }), { sequences, warnings: [] });
    }
  });
}

test('takes HMMER 3\'s names for formats', async (t) => {
  for (const [format, [text, sequences]] of [['uniprot', READ.EMBL], ['ddbj', READ.GenBank]]) {
    t.deepEqual((await read(text, 9, { format })).sequences, sequences);
  }
});

/** A file, the residues that are read from it all the same, and the error if strict. */
const REFUSED = {
  'a gap': ['>a\nAC-D\n', 'ACXD', /line 2: illegal character "-"/],
  'a digit': ['>a\nA\nC1\n', 'AC', /line 3: illegal character "1"/],
  'a form feed': ['>a\nA\fC\n', 'AC', /line 2: illegal character 0x0c/],
  'a comment': ['>a\nA\n;x\n', 'A', /line 3: .* no comment line/],
  'a record with no name': ['>\nA\n', 'A', /line 1: .* no record with no name/],
  'a gap in EMBL': ['ID   a;\nSQ   x\n     A-C\n//\n', 'AXC', /line 3: illegal character "-"/],
};

for (const [kind, [text, residues, message]] of Object.entries(REFUSED)) {
  test(`${kind} is noted, or refused if strict`, async (t) => {
    const { sequences, warnings } = await read(text, 1);
    t.is(sequences[0].residues, residues);
    t.is(warnings.length, 1);
    await t.throwsAsync(read(text, 1, { strict: true }), { instanceOf: HmmstreamError, message });
  });
}

test('among bases, only the letters of the nucleic alphabet are allowed', async (t) => {
  for (const record of [(letter) => `>a\nAC${letter}\n`, (letter) => `LOCUS a\nORIGIN\nAC${letter}\n//\n`]) {
    const refused = [];
    for (const letter of 'ABCDEFGHIJKLMNOPQRSTUVWXYZeq*') {
      await read(record(letter), Infinity, { strict: true, alphabet: 'dna' }).catch(({ message }) =>
        refused.push(/illegal character "(.)" for a DNA/.exec(message)[1]));
    }
    t.is(refused.join(''), 'EFJLOPQZeq');
  }
});

test('blanks keep their places on the other strand', async (t) => {
  const strands = await collect([{ name: 'a', residues: 'AC*G.' }], bothStrands({ engine: 'hmmer3' }));
  t.deepEqual(strands.flatMap(unpackBatch).map(({ residues }) => residues), ['AC*G.', '.C*GT']);
});

test('a long flat-file record keeps its residues and line numbers, however it arrives', async (t) => {
  const lines = Array.from({ length: 400 }, (_, at) => `${at}${' acgtnacgt*'.repeat(6)}\n`);
  const record = (line) => `LOCUS       a\nORIGIN\n${lines.toSpliced(300, 0, line).join('')}//\n`;
  const half = (count) => 'ACGTNACGT*'.repeat(6 * count);
  for (const chunks of [2 ** 20, 5000]) {
    t.deepEqual(await read(record('\n   ac-e\n').repeat(2), chunks, { alphabet: 'dna' }), {
      sequences: Array(2).fill({ name: 'a', residues: `${half(300)}ACXX${half(100)}` }),
      warnings: [
        'line 304: 2 signs such as - among the residues, the first here, were read as X',
        'line 304: 2 letters that stand for no base, the first here, were read as N',
      ],
    });
    await t.throwsAsync(read(record('   ac\0\n'), chunks), { message: /line 303.*binary data/ });
    await t.throwsAsync(read(record('LOCUS       b\n'), chunks), { message: /line 303.*cut short/ });
  }
});
