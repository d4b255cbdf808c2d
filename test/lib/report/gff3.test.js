import test from 'ava';
import { bothStrands, readSequences } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { gff3Feature } from '#lib/report/gff3';
import { describeSequence } from '#lib/sequences/batch';
import { embl, genbank } from '../../helpers/genomes.js';

function linesOf(sequence, states) {
  const count = (state) => states.replaceAll(state, '').length;
  const domain = { sequenceFrom: 1, sequenceTo: count('D'), modelFrom: 11, modelTo: 10 + count('I'), states };
  return gff3Feature({ sequence, model: { name: 'm' } }, { ...domain, score: 1, evalue: 1 }, 1).trim().split('\n');
}

/** What it is, the path from node 11, the bases of each exon, and the nodes of each, counted by hand. */
const TARGETS = [
  ['whole codons', 'MMMMM', [6, 9], '11 12,13 15'],
  ['a codon mostly before the intron', 'MMMMM', [8, 7], '11 13,14 15'],
  ['a codon mostly after it', 'MMMMM', [7, 8], '11 12,13 15'],
  ['inserts and deletes', 'MIMDDMDM', [9, 3, 3], '11 14,15 16,17 17'],
  ['an exon of inserts', 'MIIM', [3, 6, 3], '11 11,11 11,12 12'],
  ['single bases at the ends', 'MM', [1, 4, 1], '11 11,11 12,12 12'],
];

for (const [title, states, exons, expected] of TARGETS) {
  test(`each exon has its own Target: ${title}`, (t) => {
    for (const strand of ['+', '-']) {
      const starts = exons.map((_, at) => (strand === '+' ? 100 + 20 * at : 100 - 20 * at));
      const spans = starts.map((from, at) => ({ strand, from, to: from + exons[at] - 1 }));
      const lines = linesOf({ name: 'a', origin: { strand, cds: { dnaName: 'chr', spans } } }, states);
      t.is(lines.map((line) => /Target=m (\d+ \d+)/.exec(line)[1]).join(), expected);
    }
  });
}

const record = { dna: 'ATGAAACGTTAA', features: [['1..12']] };
const withLines = (lines) => genbank(record).replace('FEATURES', `${lines}\nFEATURES`);

/** The seqid is the first word of the header that the record has in FASTA. */
const SEQIDS = [
  ['an accession and version', withLines('ACCESSION   X1\nVERSION     X1.2  GI:7'), 'X1.2'],
  ['an empty VERSION', withLines('ACCESSION\nVERSION'), 'chr'],
  ['a plasmid editor\'s dots', withLines('ACCESSION   .\nVERSION     .'), 'chr'],
  ['part of a record', withLines('ACCESSION   X1 REGION: 5..16\nVERSION     X1.2'), 'X1.2:5-16'],
  ['a reversed part', withLines('ACCESSION   X1 REGION: complement(5..16)\nVERSION     X1.2'), 'X1.2:c16-5'],
  ['a name that runs into the length', genbank(record).replace('chr  12', 'cov_3.1212'), 'cov_3.12'],
  ['a name that only ends like the length', genbank({ ...record, name: 'contig_12' }), 'contig_12'],
  ['EMBL', embl({ ...record, name: 'X1' }), 'X1.1'],
  ['old EMBL', embl(record).replace(/^.*/, 'ID   OLD  standard; DNA; PRO; 12 BP.\nAC   X1;\nSV   X1.3'), 'X1.3'],
  ['EMBL without a version', embl(record).replace('SV 1;', ';'), 'chr'],
  ['a submission to ENA', embl({ ...record, name: 'XXX' }).replace('\nFH', '\nAC   XXX;\nAC * _ctg1\nFH'), 'ctg1'],
];

for (const [title, text, expected] of SEQIDS) {
  test(`the seqid of ${title}`, async (t) => {
    for (const engine of ['hmmer2', 'hmmer3']) {
      const readers = [[readSequences({ engine, cds: true })], [readSequences({ engine }), bothStrands()]];
      for (const stages of readers) {
        const [batch] = await collect(feed(text), ...stages);
        t.is(linesOf(describeSequence(batch, 0, 0), 'M')[0].split('\t')[0], expected);
      }
    }
  });
}
