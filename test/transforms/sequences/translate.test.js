import test from 'ava';
import { formatText, formatTsv, search, translate, unpackBatch } from 'hmmstream';
import { collect, collectText, feed } from 'hmmstream/testing';
import { backTranslate, reverseComplement } from '../../helpers/dna.js';
import { fixture } from '../../helpers/files.js';
import { randomResidues, uniform } from '../../helpers/random-models.js';
import { domainRows, globin, proteins, rankedRecords } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const random = uniform(1);
const noise = (length) => randomResidues(random, length, 'ACGT');
const contigs = [300, 200, 400].map((length) => ({ name: `c${length}`, residues: noise(length) }));

async function frames(residues, options) {
  const batches = await collect([{ name: 'dna', residues }], translate({ minLength: 1, ...options }));
  return batches.flatMap((batch) => unpackBatch(batch).map((orf, at) => {
    const { strand, frame, start } = batch.origins[at];
    return `${strand}${frame} ${start} ${orf.residues}`;
  }));
}

testStageContract('translate', { create: translate, inputs: () => contigs });

test('all six frames are cut at their stops', async (t) => {
  // The other strand reads AAATTACCACAT.
  t.deepEqual(await frames('ATGTGGTAATTT'), [
    '+1 1 MW', '+1 10 F', '+2 2 CGN', '+3 3 VVI', '-1 12 KLPH', '-2 11 NYH', '-3 10 ITT',
  ]);
  t.deepEqual(await frames('ATGTGGTAATTT', { minLength: 4 }), ['-1 12 KLPH']);
  t.deepEqual(await frames('AT'), []);
});

test('a long sequence gives every run between stops, however long, and no other', async (t) => {
  // With only C and G there is no stop, and NNN is X.
  const dna = noise(150_001) + randomResidues(random, 250_000, 'CG') + 'N'.repeat(99) + noise(50_000);
  const standard = 'KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF';
  const residueOf = (codon) => standard[[...codon].reduce((index, base) => 4 * index + 'ACGT'.indexOf(base), 0)];
  const agreed = (codon) => {
    if (!codon.includes('N')) return residueOf(codon);
    const options = new Set([...'ACGT'].map((base) => agreed(codon.replace('N', base))));
    return options.size === 1 ? [...options][0] : 'X';
  };
  const other = dna.split('N').map(reverseComplement).reverse().join('N');
  const expected = [['+', dna], ['-', other]].flatMap(([strand, bases]) => [1, 2, 3].flatMap((frame) => {
    const protein = bases.slice(frame - 1).match(/.../g).map(agreed).join('');
    return [...protein.matchAll(/[^*]{7,}/g)].map(({ 0: run, index }) =>
      `${strand}${frame} ${strand === '+' ? frame + 3 * index : dna.length + 1 - frame - 3 * index} ${run}`);
  }));
  t.is((await frames(dna, { minLength: 7 })).join('\n'), expected.join('\n'));
});

test('the genetic code decides, and a degenerate codon is X only if it has to be', async (t) => {
  t.is((await frames('ATATGAAGA', { geneticCode: 2 }))[0], '+1 1 MW');
  t.is((await frames('GCNUUYANN'))[0], '+1 1 AFX');
});

test('a gene is found at its true place, on either strand and in any frame', async (t) => {
  const gene = backTranslate(proteins.find(({ name }) => name === 'HBB_HUMAN').residues);
  // Where hmm2search finds the domain in the protein.
  const { from, to, bits } = domainRows(String(fixture('hmmer2-reports/search.txt')))[0];
  for (const before of [300, 301, 302]) {
    const dna = `${noise(before - 3)}TAA${gene}TAA${noise(200)}`;
    const [first, last] = [before + 3 * from - 2, before + 3 * to];
    const fasta = `>plus\n${dna}\n>minus\n${reverseComplement(dna)}\n`;
    const stage = search(globin, { translate: true, thresholds: { score: 50 } });
    const table = await collectText(feed(fasta), stage, formatTsv());
    const [header, plus, minus] = table.split('\n').map((line) => line.split('\t'));
    const frame = String(before % 3 + 1);
    t.deepEqual(header.slice(16), ['strand', 'frame', 'dna_from', 'dna_to']);
    t.deepEqual([plus[0], plus[10], ...plus.slice(16)], ['plus', bits, '+', frame, String(first), String(last)]);
    t.deepEqual(minus.slice(16), ['-', frame, String(dna.length + 1 - last), String(dna.length + 1 - first)]);
  }
});

test('the text report names a reading frame by its place', async (t) => {
  const gene = backTranslate(proteins.find(({ name }) => name === 'HBB_HUMAN').residues);
  const batches = await collect([{ name: 'dna', residues: reverseComplement(`TAA${gene}TAA`) }], translate());
  const report = await collectText(await rankedRecords(globin, {}, batches), formatText());
  t.is(domainRows(report)[0].name, `dna/${gene.length + 3}-4`);
});
