// A search of long targets through the library's stages. The expected places are HMMER's, from its recorded table.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { seededDraws } from '#lib/hmmer3/scoring/random';
import { dnaPlace } from '#lib/sequences/origin';
import { hits, loadModels, score } from '#transforms/index';
import { fixture, fixturePath } from '../../helpers/files.js';

const models = await loadModels(fixturePath('rrna.hmm'));
const OPTIONS = { engine: 'hmmer3', longTargets: true, threads: 0 };
const CONTIGS = String(fixture('contigs.fa'));

test('hits() gives nhmmer\'s hits, at their places on the DNA', async (t) => {
  const found = await Readable.from(hits(fixturePath('contigs.fa'), models, OPTIONS)).toArray();
  const rows = found.map(({ sequence, model, score: bits, domains: [{ sequenceFrom, sequenceTo }] }) => {
    const { strand, from, to } = dnaPlace(sequence.origin, sequenceFrom, sequenceTo);
    return [sequence.name, model.name, ...(strand === '+' ? [from, to] : [to, from]), strand, bits.toFixed(1)].join();
  });
  const recorded = String(fixture('nhmmer-reports/search.tblout')).match(/^[^#].*/gm).map((row) => row.split(/ +/));
  t.deepEqual(rows, recorded.map((cells) => [0, 2, 6, 7, 11, 13].map((column) => cells[column]).join()));
});

async function recordsOf(inputs, options) {
  const stage = score(models, { ...OPTIONS, ...options });
  const [records] = await Promise.all([stage.toArray(), pipeline(Readable.from(inputs), stage)]);
  return JSON.parse(JSON.stringify(records.slice(1)));
}

for (const [groupBy, length] of [['model', 100_000], ['model', 100_001], ['sequence', 60_000]]) {
  test(`by ${groupBy}, ${length} residues give the same records whole as in parts`, async (t) => {
    const draw = seededDraws(length);
    const bases = Buffer.alloc(length).map(() => 'ACGT'.charCodeAt(4 * draw()));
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

test('options that do not suit long targets are refused', (t) => {
  t.throws(() => score(models, { longTargets: true }), { message: /option of the hmmer3 engine/ });
  t.throws(() => score(models, { ...OPTIONS, longTargets: { windowLength: 3 } }), { message: /windowLength must be/ });
  t.throws(() => score(models, { ...OPTIONS, wholeDomains: true }), { message: /wholeDomains cannot/ });
});
