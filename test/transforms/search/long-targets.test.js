// A search of long targets through the library's stages. The expected places are HMMER's, from its recorded table.
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { seededDraws } from '#lib/hmmer3/scoring/random';
import { dnaPlace } from '#lib/sequences/origin';
import { hits, loadModels, readSequences, score } from '#transforms/index';
import { reverseComplement } from '../../helpers/dna.js';
import { fixture, fixturePath } from '../../helpers/files.js';

const models = await loadModels(fixturePath('rrna.hmm'));
const OPTIONS = { engine: 'hmmer3', longTargets: true, threads: 0 };
const CONTIGS = String(fixture('contigs.fa'));
const GENE = CONTIGS.split('>')[1].replace(/^.*|\n/g, '').slice(327, 438);

function randomBases(length) {
  const draw = seededDraws(length);
  return Buffer.alloc(length).map(() => 'ACGT'.charCodeAt(4 * draw()));
}

test('hits() gives nhmmer\'s hits, at their places on the DNA', async (t) => {
  const found = await Readable.from(hits(fixturePath('contigs.fa'), models, OPTIONS)).toArray();
  const rows = found.map(({ sequence, model, score: bits, domains: [{ sequenceFrom, sequenceTo }] }) => {
    const { strand, from, to } = dnaPlace(sequence.origin, sequenceFrom, sequenceTo);
    return [sequence.name, model.name, ...(strand === '+' ? [from, to] : [to, from]), strand, bits.toFixed(1)].join();
  });
  const recorded = String(fixture('nhmmer-reports/search.tblout')).match(/^[^#].*/gm).map((row) => row.split(/ +/));
  t.deepEqual(rows, recorded.map((cells) => [0, 2, 6, 7, 11, 13].map((column) => cells[column]).join()));
});

async function recordsOf(inputs, options, ...readers) {
  const stage = score(models, { ...OPTIONS, ...options });
  const [records] = await Promise.all([stage.toArray(), pipeline(Readable.from(inputs), ...readers, stage)]);
  return JSON.parse(JSON.stringify(records.slice(1)));
}

for (const [groupBy, length] of [['model', 100_000], ['model', 100_001], ['sequence', 60_000]]) {
  test(`by ${groupBy}, ${length} residues give the same records whole as in parts`, async (t) => {
    const bases = randomBases(length);
    // Its gene then lies where two blocks overlap.
    bases.write(CONTIGS.split('>')[1].replace(/^.*|\n/g, ''), 49_450);
    const part = (from, to) => ({
      type: 'sequences', residues: new Uint8Array(bases.subarray(from, to)), offsets: Uint32Array.of(0, to - from),
      headers: [{ name: 'chromosome' }], samples: ['isolate'], ...(to < length && { continues: true }),
    });
    const options = { groupBy, longTargets: { blockLength: 50_000 } };
    const whole = await recordsOf([part(0, length)], options);
    const cuts = [0, 1, 49_800, 50_000, 50_001, length];
    t.deepEqual(await recordsOf(cuts.slice(1).map((to, at) => part(cuts[at], to)), options), whole);
    const genes = whole.filter((record) => record.score > 40);
    t.deepEqual(genes.map(({ duplicate = false }) => duplicate), groupBy === 'model' ? [false, true] : [false]);
    for (const gene of genes) {
      t.like(gene, { sequence: { length, sample: 'isolate' }, domains: [{ sequenceFrom: 49_778 }] });
    }
    t.like(whole.at(-1), { sequences: 1, residues: length });
  });
}

/** Windows end at 50,000, 100,000 and 150,000. Seeds 300 bases apart leave no place at which to divide. */
for (const [what, places, filters, fewestHits] of [
  ['genes in and around the overlaps', [0, 45_850, 46_300, 47_700, 49_950, 96_000, 99_890, 150_050], {}, 8],
  ['an array across a border', Array.from({ length: 40 }, (_, at) => 42_000 + 300 * at), {}, 40],
  ['an array that runs to the end', Array.from({ length: 30 }, (_, at) => 142_000 + 300 * at), {}, 30],
  ['seeds everywhere', [49_950, 120_000], { msv: 0.9 }, 2],
  ['one window of all the sequence', [49_950, 120_000], { msv: 1 }, 2],
]) {
  test(`by sequence, windows change no record: ${what}`, async (t) => {
    for (const gene of [GENE, reverseComplement(GENE)]) {
      const bases = randomBases(151_000);
      for (const place of places) bases.write(gene, place);
      const search = (blockLength) => recordsOf([{ name: 'chromosome', residues: String(bases) }], {
        groupBy: 'sequence', filters, longTargets: { blockLength },
      });
      const whole = await search(bases.length);
      t.true(whole.filter((record) => record.score > 40).length >= fewestHits);
      t.deepEqual(await search(50_000), whole);
    }
  });
}

test('a hit in a window has all of its sequence, if that is asked for', async (t) => {
  const bases = randomBases(110_000);
  bases.write(GENE, 60_000);
  for (const groupBy of ['model', 'sequence']) {
    const options = { groupBy, wholeSequences: true, longTargets: { blockLength: 50_000 } };
    const records = await recordsOf([{ name: 'chromosome', residues: String(bases) }], options);
    t.true(records.find((record) => record.score > 40).sequence.residues === String(bases));
  }
});

test('a long GenBank or EMBL record is searched before it ends, with the records of a whole one', async (t) => {
  const bases = randomBases(300_000);
  for (const place of [131_050, 299_000]) bases.write(GENE, place);
  const lines = String(bases).replace(/.{60}/g, '     $&\n');
  // Prokka joins a long name to the length, which is known only at the end.
  for (const head of ['LOCUS       contig_1300000 bp DNA\nORIGIN\n', 'ID   X1; SV 2; linear\nSQ\n']) {
    const search = (longTargets, text, options) => recordsOf(
      [Buffer.from(text)], { longTargets: { blockLength: 50_000 }, ...options },
      readSequences({ engine: 'hmmer3', longTargets }));
    const text = `${head}${lines}//\n${head}     ${GENE}\n//\n`;
    const whole = await search(false, text);
    t.deepEqual(await search(true, text), whole);
    t.regex(whole[0].sequence.seqid, /^(contig_1|X1\.2)$/);

    const onProgress = () => stage.emit('work');
    const stage = score(models, { ...OPTIONS, longTargets: { blockLength: 50_000 }, onProgress });
    const reader = readSequences({ engine: 'hmmer3', longTargets: true });
    reader.pipe(stage).resume();
    reader.write(head + lines);
    await once(stage, 'work');
    reader.destroy();
    stage.destroy();
  }
});

test('options that do not suit long targets are refused', (t) => {
  t.throws(() => score(models, { longTargets: true }), { message: /option of the hmmer3 engine/ });
  t.throws(() => score(models, { ...OPTIONS, longTargets: { windowLength: 3 } }), { message: /windowLength must be/ });
  t.throws(() => score(models, { ...OPTIONS, wholeDomains: true }), { message: /whole domains cannot/ });
});
