import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { inspectSample } from '#transforms/sequences/inspect-sample';
import { embl, genbank, gff3, PROTEINS } from '../../helpers/genomes.js';

const dna = 'ATGAAACGT'.repeat(10);
const protein = PROTEINS.HBB_HUMAN;
const bare = genbank({ dna, features: [] });
const inspect = (bytes) => inspectSample({ file: 'a', open: () => Readable.from([Buffer.from(bytes)]) });

const CASES = [
  ['proteins', `>a\n${protein}\n`, 'fasta', 'proteins'],
  ['contigs', `>a\n${'N'.repeat(99)}${dna.toLowerCase()}\n`, 'fasta', 'dna'],
  ['reads', `@a\n${dna}\n+\n${'I'.repeat(dna.length)}\n`, 'fastq', 'dna'],
  ['a gene on a late contig', bare.repeat(500) + genbank({ dna, features: [['1..9']] }), 'genbank', 'cds'],
  ['a genome without any', bare, 'genbank', 'dna'],
  ['EMBL', embl({ dna, features: [['1..9']] }), 'embl', 'cds'],
  ['GenPept', genbank({ dna: protein, features: [['1..9']] }).replace('bp', 'aa'), 'genbank', 'proteins'],
  ['UniProt', 'ID   P1   Reviewed;   3 AA.\nSQ   SEQUENCE   3 AA;\n     GAT\n//\n', 'embl', 'proteins'],
  ['GFF3 with its DNA', gff3({ dna, features: ['CDS 1 9 + 0 ID=a'] }), 'gff3', 'cds'],
  ['GFF3 without it', gff3({ features: ['CDS 1 9 + 0 ID=a'] }), 'gff3', 'features'],
  ['GFF3 without a CDS', gff3({ dna, features: ['tRNA 1 9 + . ID=a'] }), 'gff3', 'dna'],
];

for (const [title, text, format, content] of CASES) {
  test(title, async (t) => {
    t.deepEqual(await inspect(text), { format, content });
    t.deepEqual(await inspect(gzipSync(text)), { format, content });
  });
}

test('too little to tell is a guess, and no sequence file an error', async (t) => {
  for (const text of ['', '>a\nGAT\n']) t.like(await inspect(text), { content: 'proteins', isGuess: true });
  await t.throwsAsync(inspect('a,b\nc,d\n'), { message: /^a: this is a table/ });
});

test('an endless input is read only until it is known', async (t) => {
  for (const [text, content] of [[`>a\n${dna}\n`, 'dna'], [genbank({ dna, features: [['1..9']] }), 'cds']]) {
    const open = () => Readable.from((function* () {
      for (;;) yield Buffer.from(text.repeat(100));
    })());
    t.like(await inspectSample({ open }), { content });
  }
});
