// The proteins of GFF3 files. Each expected protein is translated by hand, with NCBI's tables.
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { unpackBatch } from 'hmmstream';
import { readGffWithDna } from '#transforms/sequences/gff-with-dna';
import { gff3, readCds } from '../../helpers/genomes.js';

/** ATG A|AA CGT TAA, with an intron of CCC; and the same on the other strand. */
const SPLICED = 'ATGACCCAACGTTAA';
const REVERSED = 'TTAACGTTGGGTCAT';
const CIRCLE = 'region 1 10 + . Is_circular=true';

/** What it is, the DNA, the features, the proteins by name, and a warning. */
const CASES = [
  ['Prokka', 'GTGAAATAA', ['gene 1 9 + . ID=g', 'CDS 1 9 + 0 ID=x;Parent=g;locus_tag=T_1'], { T_1: 'MK' }],
  ['exons that share an ID', SPLICED, ['CDS 8 15 + 2 ID=a', 'CDS 1 4 + 0 ID=a'], { a: 'MKR' }],
  ['the minus strand, ascending', REVERSED, ['CDS 1 8 - 2 ID=a', 'CDS 12 15 - 0 ID=a'], { a: 'MKR' }],
  ['the minus strand, descending', REVERSED, ['CDS 12 15 - 0 ID=a', 'CDS 1 8 - 2 ID=a'], { a: 'MKR' }],
  ['exons with IDs of their own', SPLICED, ['CDS 1 4 + 0 ID=a;Parent=t', 'CDS 8 15 + 2 ID=b;Parent=t'], { t: 'MKR' }],
  ['an exon of two transcripts', SPLICED, ['CDS 1 4 + 0 Parent=s,t', 'CDS 8 15 + 2 Parent=s', 'CDS 8 9 + 2 Parent=t'],
    { s: 'MKR', t: 'MK' }],
  ['two proteins of one gene', 'ATGAAACGT', ['CDS 1 6 + 0 ID=a;Parent=g', 'CDS 1 9 + 0 ID=b;Parent=g'],
    { a: 'MK', b: 'MKR' }],
  ['an operon', 'ATGATG', ['CDS 1 3 + 0 ID=a;Parent=o;Derives_from=g', 'CDS 4 6 + 0 ID=b;Parent=o;Derives_from=h'],
    { a: 'M', b: 'M' }],
  ['GTF', SPLICED, ['CDS 1 4 + 0 gene_id "g"; transcript_id "t";', 'CDS 8 12 + 2 transcript_id "t";'], { t: 'MKR' }],
  ['a locus tag on the gene', 'ATG',
    ['gene 1 3 + . ID=g;locus_tag=L', 'mRNA 1 3 + . ID=t;Parent=g', 'CDS 1 3 + 0 Parent=t'], { L: 'M' }],
  ['no attributes', 'ATGATG', ['CDS 1 3 + . .', 'CDS 4 6 + . .'], { chr_cds1: 'M', chr_cds2: 'M' }],
  ['a phase', 'CCGTGAAA', ['CDS 1 8 + 2 ID=a'], { a: 'VK' }],
  ['NCBI\'s open start', 'TTTCAC', ['CDS 1 6 - 0 ID=a;partial=true;end_range=6,.'], { a: 'VK' }],
  ['Prodigal\'s open start', 'GTGAAA', ['CDS 1 6 + 0 ID=a;partial=10'], { a: 'VK' }],
  ['transl_table', 'ATGTGAAAA', ['CDS 1 9 + 0 ID=a;transl_table=4'], { a: 'MWK' }],
  ['transl_except', 'ATGTGATAGAAA', ['CDS 1 12 + 0 ID=a;transl_except=(pos:4..6%2Caa:Sec),(pos:7..9%2Caa:Pyl)'],
    { a: 'MUOK' }],
  ['positions past a circle\'s end', 'AATAACATGA', [CIRCLE, 'CDS 7 15 + 0 ID=a'], { a: 'MK' }],
  ['a gene cut at a circle\'s origin', 'AATAACATGA', [CIRCLE, 'CDS 1 5 + 2 ID=a', 'CDS 7 10 + 0 ID=a'], { a: 'MK' }],
  ['trans-splicing', 'AAACATG', ['CDS 5 7 + 0 ID=a;exception=trans-splicing', 'CDS 1 3 + 0 ID=a'], { a: 'MK' }],
  ['a pseudogene', 'ATGAAA', ['CDS 1 6 + 0 ID=a;pseudo=true'], {}, /line 2: 1 pseudogene/],
  ['a CDS past the end', 'ATGAAA', ['CDS 1 9 + 0 ID=a', 'CDS 1 6 + 0 ID=b'], { b: 'MK' }, /\(a\).*reaches base 9/],
  ['a CDS without a strand', 'ATGAAA', ['CDS 1 6 . 0 ID=a'], {}, /1 to 6 on strand \./],
  ['no CDS', 'ATGAAA', ['gene 1 6 + . ID=a'], {}, /no record has a CDS/],
];

const byName = (proteins) => proteins.map(({ name, residues }) => [name, residues]);

for (const [title, dna, features, expected, warning] of CASES) {
  test(title, async (t) => {
    const { proteins, warnings } = await readCds(gff3({ dna, features }));
    t.deepEqual(byName(proteins), Object.entries(expected));
    t.regex(warnings.join(), warning ?? /^$/);
  });
}

test('a protein has its place, and its attributes decoded', async (t) => {
  const features = ['CDS 1 8 - 2 ID=a;protein_id=P1.1;product=5%25%2C or 6%', 'CDS 12 15 - 0 ID=a'];
  const { proteins, origins } = await readCds(gff3({ dna: REVERSED, features }));
  t.deepEqual(proteins, [{ name: 'P1.1', accession: 'P1.1', description: '5%, or 6%', residues: 'MKR' }]);
  const spans = [{ strand: '-', from: 12, to: 15 }, { strand: '-', from: 1, to: 8 }];
  t.deepEqual(origins, [{ strand: '-', frame: 1, start: 15, cds: { dnaName: 'chr', spans } }]);
});

test('joined files keep their own features, though their names are the same', async (t) => {
  const text = ['ATGAAA', 'ATGCGT'].map((dna) => gff3({ dna, features: ['CDS 1 6 + 0 ID=a'] })).join('');
  t.deepEqual(byName((await readCds(text)).proteins), [['a', 'MK'], ['a', 'MR']]);
});

test('Prodigal\'s genes have the names of its proteins, and the code of its comment', async (t) => {
  const text = '##gff-version  3\n# Sequence Data: seqnum=1;seqlen=9\n# Model Data: transl_table=4;uses_sd=1\n'
    + 'c\tProdigal_v2.6.3\tCDS\t1\t9\t3.1\t+\t0\tID=1_2;partial=00;\n>c\nATGTGATAA\n';
  t.deepEqual(byName((await readCds(text)).proteins), [['c_2', 'MW']]);
});

const FEATURES = gff3({ features: ['CDS 1 6 + 0 ID=a'] }) + gff3({ name: 'other', features: ['CDS 1 6 + 0 ID=b'] });

test('features without their DNA are an error, or a warning if only some are', async (t) => {
  await t.throwsAsync(readCds(FEATURES), { message: /no ##FASTA section/ });
  await t.throwsAsync(readCds(`${FEATURES}>chr.1\nATGAAA\n`), { message: /features name "chr", and the FASTA "chr.1"/ });
  t.regex((await readCds(`${FEATURES}>chr\nATGAAA\n`)).warnings.join(), /line 4: .* no sequence is called "other"/);
  await t.throwsAsync(readCds(`${FEATURES}>chr\nATGAAA\n`, { strict: true }), { message: /no sequence is called/ });
});

const input = (file, text) => ({ file, open: () => Readable.from([gzipSync(text)]) });
const readPair = async (features, dna) =>
  byName((await readGffWithDna(input('a.gff', features), input('a.fna', dna)).toArray()).flatMap(unpackBatch));

test('the DNA may be a file of its own', async (t) => {
  t.deepEqual(await readPair(FEATURES, '>other x\natgcgt\n>bare\nA\n>chr\nATG\nAAA\n'), [['b', 'MR'], ['a', 'MK']]);
  t.deepEqual(await readPair(gff3({ dna: 'ATG', features: ['CDS 1 3 + 0 ID=a'] }), '>chr\nCCC\n'), [['a', 'M']]);
  await t.throwsAsync(readPair(FEATURES, '>1\nATG\n'), { message: /^a.gff: no CDS lies on any sequence/ });
  await t.throwsAsync(readPair(FEATURES, ''), { message: /^a.gff: the FASTA file .* holds no sequence/ });
  await t.throwsAsync(readPair(FEATURES, 'a,b\nc,d\n'), { message: /^a.fna: this is a table/ });
});
