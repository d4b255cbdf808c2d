import { gzipSync } from 'node:zlib';
import test from 'ava';
import { alignmentChecksum, alignmentToBatch } from '#lib/alignment/alignment';
import { readAlignments, unpackBatch } from 'hmmstream';
import { feed } from 'hmmstream/testing';
import { alignmentOf, parseAlignments } from '../../helpers/alignments.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const stockholm = (...lines) => ['# STOCKHOLM 1.0', ...lines, '//', ''].join('\n');
const MSF_HEAD = 'x.msf MSF: 8 Type: P Check: 1 ..\n Name: one Weight: 0.5\n Name: 2 Weight: 2\n//\n';

const SPECIMENS = {
  stockholm: {
    text: stockholm(
      '# a remark', '#=GF ID old', '#=GF ID zinc', '#=GF AC PF1.2', '#=GF GA 25.0 -1.5;', '#=GF TC 7', '#=GF CC café',
      '#=GS two DE the second', '#=GS two OS mouse', '',
      'one AC-E', '#=GR one SS HH.E', 'two ac.e', '#=GC RF xx.x', '', 'one FGHI', '#=GR one SS EEEE', 'two FG HI',
      '#=GC RF xxxx',
    ),
    expected: {
      name: 'zinc', accession: 'PF1.2', cutoffs: { ga: { sequence: 25, domain: -1.5 } },
      comments: ['a remark'], notes: [['TC', '7'], ['CC', 'café']], markup: { RF: 'xx.xxxxx' },
      rows: [
        { name: 'two', description: 'the second', notes: [['OS', 'mouse']], text: 'ac.eFGHI' },
        { name: 'one', text: 'AC-EFGHI', markup: { SS: 'HH.EEEEE' } },
      ],
    },
  },
  selex: {
    text: '#=ID zinc\n#=SQ one 0.5 - P1 0..0::0 a b\n#=SQ one 2 - - 0..0::0 -\n\n'
      + '#=RF  x x\n% remark\none  AC E\n#=SS HH\none   CDE\n\none FG\n#=SS\none\n#=RF\n',
    expected: {
      name: 'zinc', markup: { RF: '.x.x..' },
      rows: [
        { name: 'one', weight: 0.5, accession: 'P1', description: 'a b', text: 'AC.EFG', markup: { SS: 'HH....' } },
        { name: 'one', weight: 2, text: '.CDE..' },
      ],
    },
  },
  msf: {
    text: `PileUp\n\n${MSF_HEAD}\n   2     4\none ~C.E\n2   ACDE\n\none FG HI\n2   FG ~~\n`,
    expected: { rows: [{ name: 'one', weight: 0.5, text: '~C.EFGHI' }, { name: '2', weight: 2, text: 'ACDEFG~~' }] },
  },
  clustal: {
    text: 'CLUSTAL O(1.2) multiple sequence alignment\n\na.1 AC -E 3\nb:2 AC.E\t3\n    ** :\n\na.1 FG\nb:2 FG\n',
    expected: { rows: [{ name: 'a.1', text: 'AC-EFG' }, { name: 'b:2', text: 'AC.EFG' }] },
  },
  phylip: {
    text: ' 2 6\nHomo sap  AC -E\ntenletters?C*E\n\n   FG 6\n   FG 6\n',
    expected: { rows: [{ name: 'Homo sap', text: 'AC-EFG' }, { name: 'tenletters', text: '?C*EFG' }] },
  },
  a2m: {
    text: '\n>one the first\nAC -E\nfg\n>one\nAC.EFG',
    expected: { rows: [{ name: 'one', description: 'the first', text: 'AC-Efg' }, { name: 'one', text: 'AC.EFG' }] },
  },
};

for (const [format, { text, expected }] of Object.entries(SPECIMENS)) {
  test(`${format} is found by content and read, wherever the input is cut`, async (t) => {
    for (let cut = 0; cut < Buffer.byteLength(text); cut++) {
      t.deepEqual(await parseAlignments(feed(text, [cut])), [{ ...expected, format }]);
    }
  });

  test(`${format} reads the same from Windows and through gzip`, async (t) => {
    const windows = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    t.deepEqual(await parseAlignments(gzipSync(windows), { format }), [{ ...expected, format }]);
  });
}

const INVALID = [
  ['nothing', '\n', /in\.sto: there is no alignment/],
  ['unaligned FASTA', '>a\nACDE\n>b\nACD\n>c\nACDE\n', /line 3 \(b\): .* 3 columns.* align them first/],
  ['an unaligned format', 'ID   X\nSQ   \n     ACDE\n//\n', /unaligned sequences.*align them first/],
  ['a cut Stockholm file', '# STOCKHOLM 1.0\na ACDE\n', /line 2: .*no closing "\/\/"/],
  ['a lost "//"', `# STOCKHOLM 1.0\na ACDE\n${stockholm('b ACDE')}`, /line 3: a new alignment starts/],
  ['text between alignments', `${stockholm('a ACDE')}b ACDE\n`, /line 4: expected "# STOCKHOLM/],
  ['no rows', stockholm('#=GF ID zinc'), /zinc.*no sequences/],
  ['a typographic dash', '>a\nAC–E\n', /U\+2013 in column 3/],
  ['a tab in SELEX', '#=RF xx\na\tAC\n', /line 2 \(a\): a tab/],
  ['a short SELEX block', '#=ID x\na AC\nb AC\n\na DE\n', /line 5: this block has 1 rows/],
  ['a cut MSF file', `${MSF_HEAD.replace(' 8 ', ' 60 ')}one ${'A'.repeat(50)}\n2 ${'A'.repeat(50)}\n`, /cut short/],
  ['too few Phylip rows', '999999999 4\none       ACDE\n', /promises 999999999 rows, and there are 1/],
  ['a short Phylip row', '2 4\none       ACDE\ntwo       ACD\n', /line 3 \(two\): .* 3 columns, not the 4/],
];

for (const [what, text, message] of INVALID) {
  test(`refuses ${what}`, (t) =>
    t.throwsAsync(parseAlignments(text, { file: 'in.sto' }), { name: 'HmmstreamError', message }));
}

test('Stockholm holds several alignments', async (t) => {
  const alignments = await parseAlignments(`${stockholm('#=GF ID a', 'x AC')}\n${stockholm('#=GF ID b', 'x DEF')}`);
  t.deepEqual(alignments.map(({ name, rows }) => [name, rows[0].text]), [['a', 'AC'], ['b', 'DEF']]);
});

test('any word can be a tag', async (t) => {
  const [{ markup }] = await parseAlignments(stockholm('a AC', '#=GC __proto__ xy', '#=GC constructor zz'));
  t.deepEqual(Object.entries(markup), [['__proto__', 'xy'], ['constructor', 'zz']]);
});

test('rows become sequences, with their markup under their residues', (t) => {
  const batch = alignmentToBatch({ rows: [{ name: 'a', text: '-aC.*7~', markup: { SS: '1234567' } }] });
  t.deepEqual(unpackBatch(batch), [{ name: 'a', residues: 'ACXX' }]);
  t.is(batch.markup[0].structure, '2356');
});

test('the checksum weighs each upper-case character by its column', (t) => {
  t.is(alignmentChecksum(alignmentOf(['a-', 'C.'])), 65 + 2 * 45 + 67 + 2 * 46);
  t.is(alignmentChecksum(alignmentOf(['A'.repeat(58)])), 65 * (57 * 58 / 2 + 1) % 10000);
});

testStageContract('readAlignments', {
  create: readAlignments,
  inputs: () => Array.from({ length: 5 }, () => Buffer.from(SPECIMENS.stockholm.text)),
});
