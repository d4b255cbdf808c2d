// Damaged genome files give sound proteins, or a typed error.
import { embl, genbank, gff3, readCds } from '../helpers/genomes.js';
import { testMutations } from '../helpers/mutation.js';

const dna = 'ATGACCCAACGTTGAAAATAA';
const features = [
  ['join(1..4,8..21)', '/locus_tag="a"', '/transl_table=28', '/transl_except=(pos:13..15,aa:Sec)'],
  ['complement(<2..19)', '/codon_start=2', '/translation="MKV', 'LA"'],
];
const lines = [
  'region 1 21 + . Is_circular=true', 'CDS 1 4 + 0 ID=a;Parent=t', 'CDS 8 21 + 2 ID=b;Parent=t;transl_table=4',
  'CDS 16 24 - 1 ID=c;product=5%25;transl_except=(pos:complement(18..20)%2Caa:Sec)',
];

async function isSound(bytes) {
  const { proteins, origins } = await readCds(bytes);
  const spans = origins.flatMap((origin) => origin?.cds.spans ?? []);
  return proteins.every(({ name, residues }) => /^\S+$/.test(name) && /^[A-Z]+$/.test(residues))
    && spans.every(({ from, to }) => Number.isInteger(from) && from >= 1 && from <= to);
}

testMutations([
  ['GenBank with CDS', genbank({ dna, features, shape: 'circular' }), isSound],
  ['EMBL with CDS', embl({ dna, features }), isSound],
  ['GFF3 with CDS', gff3({ dna, features: lines }), isSound],
], ['\n##gff', '\n     CDS ', '"']);
