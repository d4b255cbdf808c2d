import { gzipSync } from 'node:zlib';
import test from 'ava';
import { readSequences, unpackBatch } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { embl, genbank, globinGenome } from '../../helpers/genomes.js';

async function read(text, options) {
  const warnings = [];
  const reader = readSequences({ cds: true, file: 'a.gbk', onWarning: (said) => warnings.push(said), ...options });
  const batches = await collect(feed(text), reader);
  return { warnings, proteins: batches.flatMap(unpackBatch), origins: batches.flatMap(({ origins }) => origins) };
}

for (const write of [genbank, embl]) {
  test(`${write.name}: every CDS gives its protein, from several records, gzipped and with CRLF`, async (t) => {
    const genome = globinGenome();
    const { proteins, warnings } = await read(gzipSync(write(genome).repeat(2).replaceAll('\n', '\r\n')));
    const expected = Object.entries(genome.proteins).sort();
    t.deepEqual(proteins.slice(0, 8).map(({ name, residues }) => [name, residues]).sort(), expected);
    t.deepEqual(proteins.slice(8), proteins.slice(0, 8));
    t.is(proteins[0].description, 'beta; 5%, a=b');
    t.deepEqual(warnings, []);
  });
}

/** What it is, the DNA, the feature, the protein and a warning. Translations are by NCBI's tables. */
const CASES = [
  ['a start codon other than ATG', 'GTGGTGTAA', ['1..9'], 'MV'],
  ['a CDS that lacks its start', 'GTGGTGTAA', ['<1..9'], 'VV'],
  ['the same on the minus strand', 'TTACACCAC', ['complement(1..>9)'], 'VV'],
  ['a CDS that lacks its end', 'ATGGTGAAAC', ['1..>10'], 'MVK'],
  ['/transl_table', 'ATGTGAAAATAA', ['1..12', '/transl_table=4'], 'MWK'],
  ['an inner stop', 'ATGTGAAAATAA', ['1..12'], 'MXK', /line 4: 1 CDS with a stop codon inside/],
  ['a recoded stop', 'ATGTGAAAATAA', ['1..12', '/transl_except=(pos:4..6,aa:Sec)'], 'MUK'],
  ['a /translation, which comes first', 'ATGTGAAAATAA', ['1..12', '/translation="MUK*"'], 'MUK'],
  ['a /translation that is too long', 'ATGAAA', ['1..6', '/translation="MKKK"'], 'MKKK', /does not fit/],
  ['a frameshift that reads a base twice', 'ATGAACCTAA', ['join(1..6,6..10)'], 'MNP'],
  ['exons on both strands', 'ATGTTTCC', ['join(1..3,complement(4..6))'], 'MK'],
  ['an exon of one base', 'ATGCTCGG', ['order(1..3,5,7..8)'], 'MW'],
  ['a pseudogene', 'ATGAAA', ['1..6', '/pseudo'], undefined, /1 pseudogene without a \/translation was skipped/],
  ['a pseudogene of a stated kind', 'ATGAAA', ['1..6', '/pseudogene="unitary"'], undefined, /1 pseudogene/],
  ['a note that mentions /pseudo', 'ATGAAA', ['1..6', '/note="not', '/pseudo at ""all"""'], 'MK'],
  ['a quote that is never closed', 'ATGAAA', ['1..6', '/note="5', '/translation="MR"'], 'MR'],
  ['bases in another record', 'ATGAAA', ['join(1..6,X1.1:1..30)'], undefined, /without a \/translation or bases/],
  ['the same, translated', 'ATG', ['join(1..3,X1.1:7..9)', '/translation="MK"'], 'MK', /no place on the DNA/],
];

for (const [title, dna, feature, protein, warning] of CASES) {
  test(title, async (t) => {
    const { proteins, warnings } = await read(genbank({ dna, features: [feature] }));
    t.deepEqual(proteins, protein ? [{ name: 'chr_cds1', residues: protein }] : []);
    t.regex(warnings.join(), warning ?? /^$/);
  });
}

test('a range may cross the origin of a circle without a join', async (t) => {
  const { proteins, origins } = await read(genbank({ dna: 'AATAACATGA', features: [['7..5']], shape: 'circular' }));
  t.is(proteins[0].residues, 'MK');
  t.deepEqual(origins[0].cds.spans, [{ strand: '+', from: 7, to: 10 }, { strand: '+', from: 1, to: 5 }]);
});

test('without a locus tag, the name is the protein\'s accession or the gene\'s name', async (t) => {
  const features = [['1..6', '/gene="a b"', '/protein_id="P1.1"'], ['1..6', '/gene="a b"']];
  const { proteins } = await read(genbank({ dna: 'ATGAAA', features }));
  t.deepEqual(proteins.map(({ name, accession }) => [name, accession]), [['P1.1', 'P1.1'], ['a_b', undefined]]);
});

test('geneticCode is for a CDS that names none', async (t) => {
  const text = genbank({ dna: 'ATGTGAAAA', features: [['1..9'], ['1..9', '/transl_table=25']] });
  t.deepEqual((await read(text, { cds: { geneticCode: 4 } })).proteins.map(({ residues }) => residues), ['MWK', 'MGK']);
});

test('a damaged feature gets a warning, or if strict an error, with its file, line and name', async (t) => {
  const locations = ['join(1..3,', 'join(1..3))', '1..3,4..6', '6..1', '0..3', 'join()', 'x', '1^2'];
  const damaged = [
    ...locations.map((location) => [[location], 'the location of the CDS cannot be read']),
    [['1..7'], 'the CDS reaches base 7, and the record has 6'],
    [['1..6', '/codon_start=4'], '/codon_start must be 1, 2 or 3'],
    [['1..6', '/transl_table=7'], 'NCBI has no genetic code 7'],
  ];
  for (const [feature, reason] of damaged) {
    const text = genbank({ dna: 'ATGAAA', features: [[...feature, '/locus_tag="b1"'], ['1..6']] });
    const place = '^a.gbk, line 4 \\(b1\\)';
    await t.throwsAsync(read(text, { strict: true }), { message: new RegExp(`${place}: ${reason}`) });
    const { proteins, warnings } = await read(text);
    t.deepEqual(proteins, [{ name: 'chr_cds2', residues: 'MK' }]);
    t.regex(warnings.join(), new RegExp(`${place}: 1 faulty CDS was skipped: ${reason}`));
  }
});

test('input without features is not passed over in silence', async (t) => {
  await t.throwsAsync(read('>a\nATG\n'), { message: /--cds needs GenBank, EMBL or GFF3, not fasta/ });
  await t.throwsAsync(read(genbank(globinGenome()).slice(0, -9)), { message: /cut short/ });
  t.deepEqual((await read(genbank({ dna: 'ATG', features: [] }))).warnings, ['a.gbk: no record has a CDS feature']);
});

test('strict reading refuses a doubtful CDS, but no pseudogene', async (t) => {
  const strictly = (feature) => read(genbank({ dna: 'ATGTGAAAA', features: [feature] }), { strict: true });
  await t.throwsAsync(strictly(['1..9']), { message: /refuses a CDS with a stop codon inside/ });
  t.deepEqual((await strictly(['1..9', '/pseudo'])).proteins, []);
});
