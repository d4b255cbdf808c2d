import { gzipSync } from 'node:zlib';
import test from 'ava';
import { embl, genbank, globinGenome, readCds as read } from '../../helpers/genomes.js';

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
  ['two recoded codons', 'ATGTGATAGTAA',
    ['1..12', '/transl_except=(pos:4..6,aa:Trp)', '/transl_except=(pos:7..9,aa:Pyl)'], 'MWO'],
  ['a recoded codon on the minus strand', 'TTTTCACAT', ['complement(1..9)', '/transl_except=(pos:complement(4..6),',
    'aa:Sec)'], 'MUK'],
  ['a recoded codon across an intron', 'ATGTCCGAAAA', ['join(1..4,7..11)', '/transl_except=(pos:join(4,7..8),aa:Sec)'],
    'MUK'],
  ['a recoded start', 'ACGAAA', ['1..6', '/transl_except=(pos:1..3,aa:Met)'], 'MK'],
  ['a stop that the poly(A) tail completes', 'ATGAAAT', ['1..7', '/transl_except=(pos:7,aa:TERM)'], 'MK'],
  ['a stop beside a recoded one', 'ATGTGATGAAAA', ['1..12', '/transl_except=(pos:4..6,aa:Sec)'], 'MUXK', /stop codon/],
  ['an exception out of frame', 'ATGAAAAAA', ['1..9', '/transl_except=(pos:5..7,aa:Sec)'], 'MKK', /names no codon/],
  ['code 27 closes with TGA', 'ATGTGATAATGA', ['1..12', '/transl_table=27'], 'MWQ'],
  ['code 27 does not close with TAA', 'ATGTAA', ['1..6', '/transl_table=27'], 'MQ'],
  ['code 28 closes with TAG', 'ATGTGATAGTAG', ['1..12', '/transl_table=28'], 'MWQ'],
  ['code 31 closes with TAA', 'ATGTAATGATAA', ['1..12', '/transl_table=31'], 'MEW'],
  ['code 31, without its end', 'ATGTAA', ['1..>6', '/transl_table=31'], 'ME'],
  ['qualifiers without values', 'ATGAAA', ['1..6', '/codon_start=', '/transl_table=', '/locus_tag=""'], 'MK'],
  ['a /translation with a faulty location', 'ATGAAA', ['-2..6', '/translation="MK"'], 'MK', /no place on the DNA: the loc/],
  ['a note that looks like a feature', 'ATGAAA', ['1..6', '/note="see', 'CDS   1..3', 'above"'], 'MK'],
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
  await t.throwsAsync(read('>a\nATG\n'), { message: /--cds needs GenBank or EMBL, not fasta/ });
  await t.throwsAsync(read(genbank(globinGenome()).slice(0, -9)), { message: /cut short/ });
  t.deepEqual((await read(genbank({ dna: 'ATG', features: [] }))).warnings, ['a.gbk: no record has a CDS feature']);
});

test('strict reading refuses a doubtful CDS, but no pseudogene', async (t) => {
  const strictly = (feature) => read(genbank({ dna: 'ATGTGAAAA', features: [feature] }), { strict: true });
  await t.throwsAsync(strictly(['1..9']), { message: /refuses a CDS with a stop codon inside/ });
  t.deepEqual((await strictly(['1..9', '/pseudo'])).proteins, []);
});

const TWO_GENES = {
  dna: 'ATGAAAATGCGT',
  features: [['join(1..3,', '4..6)', '/locus_tag="a"', '/translation="M', 'K"'], ['7..12', '/locus_tag="b"']],
};

for (const write of [genbank, embl]) {
  test(`${write.name}: features are found however they are indented`, async (t) => {
    const margin = write === embl ? 'FT ' : '';
    const keys = ['', ' ', '\t', ' '.repeat(6), ' '.repeat(12), ' '.repeat(21)];
    for (const [key, rest] of keys.flatMap((one) => keys.map((other) => [one, other]))) {
      const text = write(TWO_GENES).replace(/^(FT| {2}) {3}(?=CDS)/gm, margin + key)
        .replace(/^(FT| {2}) {19}(?=\S)(?!CDS)/gm, margin + rest);
      const { proteins, warnings } = await read(text);
      t.deepEqual([proteins, warnings], [[{ name: 'a', residues: 'MK' }, { name: 'b', residues: 'MR' }], []], text);
    }
  });
}

test('a wrapped identifier is joined without a space, and a wrapped product with one', async (t) => {
  const features = [['1..6', '/locus_tag="ab', 'cd"', '/protein_id="P', '1.1"', '/product="a', 'b"']];
  const text = genbank({ dna: 'ATGAAA', features });
  const protein = { name: 'abcd', accession: 'P1.1', description: 'a b', residues: 'MK' };
  t.deepEqual((await read(text)).proteins, [protein]);
  const { proteins } = await read(text, { cds: { identifiers: true } });
  t.deepEqual(proteins, [{ ...protein, proteinId: 'P1.1', locusTag: 'abcd' }]);
});

test('GenPept and UniProt records are proteins already', async (t) => {
  const genpept = genbank({ name: 'P1', dna: 'MKVLAT', features: [['1..6', '/coded_by="X1.1:1..21"']] })
    .replace('bp', 'aa');
  const uniprot = 'ID   P1   Reviewed;   6 AA.\nSQ   SEQUENCE   6 AA;\n     MKVLAT\n//\n';
  for (const text of [genpept, uniprot]) {
    const { proteins, warnings } = await read(text, { strict: true });
    t.like(proteins, [{ name: 'P1', residues: 'MKVLAT' }]);
    t.regex(warnings.join(), /1 record of a protein was searched whole/);
  }
});

test('a record that has lost or gained bases gets a warning', async (t) => {
  for (const write of [genbank, embl]) {
    const { warnings } = await read(write({ dna: 'ATGAAAC', features: [['1..6']] }).replace('atgaaac', 'atgaac'));
    t.regex(warnings.join(), /line 1 \(chr\): .* it has 6 bases and not 7/);
  }
});

test('two records of one name get a warning', async (t) => {
  const text = ['ATGAAA', 'ATGAAAC'].map((dna) => embl({ name: 'XXX', dna, features: [['1..6']] })).join('');
  t.regex((await read(text)).warnings.join(), /\(XXX\): 1 record with the name of the one before/);
});

test('Prodigal\'s lists of genes are refused by name', async (t) => {
  const about = 'seqnum=1;seqlen=9;seqhdr="c"';
  const lists = [`DEFINITION  ${about}\nFEATURES\n     CDS   1..9\n//\n`, `# Sequence Data: ${about}\n>1_1_9_+\n`];
  for (const text of lists) {
    await t.throwsAsync(read(text), { message: /Prodigal.*-a/ });
  }
});
