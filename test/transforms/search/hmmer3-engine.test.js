// The hmmer3 engine in the stages. hmmer3-reports.test.js holds its numbers to HMMER 3's.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import {
  annotateEValues, correctNull2, createWorkerPool, loadModels, mergeParts, rank, readSequences, score, searchShard,
} from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { seededDraws } from '#lib/hmmer3/scoring/random';
import { packBatch } from '#lib/sequences/batch';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { testOnEachPath, withKernels } from '../../helpers/kernel-paths.js';
import { globin, ofType, proteins } from '../../helpers/searches.js';
import { testStageContract } from '../../helpers/stage-contract.js';

const engine = 'hmmer3';
const models = await loadModels(fixturePath('globin-parts-hmmer3.hmm'));
const pool = createWorkerPool({ threads: 2 });

const batches = () => proteins.map((protein) => packBatch([protein]));
const hitsOf = async (sequences, library, options) =>
  ofType(await collect(sequences, score(library, { engine, ...options }), correctNull2(), annotateEValues()), 'hit');
const beta = proteins.find(({ name }) => name === 'HBB_HUMAN').residues;
/** Its model, and how many bits it scores. */
const [{ model: { index: bestIndex }, score: betaScore }] = (await hitsOf([{ name: 'beta', residues: beta }], models))
  .sort((a, b) => b.score - a.score);
const best = models[bestIndex];

function randomProtein(length, seed) {
  const draw = seededDraws(seed);
  return Array.from({ length }, () => 'ACDEFGHIKLMNPQRSTVWY'[Math.floor(20 * draw())]).join('');
}

test.after.always(() => pool.close());

testStageContract('score with hmmer3', { create: () => score(models, { engine, pool }), inputs: batches });

testOnEachPath('records do not depend on batching, threads or kernels', async (t) => {
  for (const groupBy of ['model', 'sequence']) {
    const records = (input, options) => collect(input, score(models, { engine, groupBy, ...options }));
    const expected = await withKernels('wasm', () => records(proteins, { threads: 0 }));
    t.true(ofType(expected, 'comparison').length > 20);
    t.deepEqual(await records(batches(), { threads: 0 }), expected);
    t.deepEqual(await records([packBatch(proteins)], { pool }), expected);
  }
});

test.serial('merged shards give the same hits and summaries, conditional E-values included', async (t) => {
  const folder = scratchFolder(t);
  const selected = async (records) => (await collect(records, annotateEValues(), rank())).slice(1);
  for (const groupBy of ['model', 'sequence']) {
    const options = { engine, groupBy };
    const parts = [1, 2, 3].map((index) => join(folder, `${groupBy}${index}.part`));
    for (const [at, path] of parts.entries()) {
      const shard = { index: at + 1, count: parts.length };
      const part = await searchShard(models, [fixturePath('proteins.fa')], { ...options, shard });
      writeFileSync(path, Buffer.concat(await part.toArray()));
    }
    const stages = [readSequences({ engine }), score(models, options), correctNull2()];
    const whole = await selected(await collect(feed(fixture('proteins.fa')), ...stages));
    t.is(JSON.stringify(await selected(await mergeParts(parts))), JSON.stringify(whole));
  }
});

test.serial('an empty sequence and one of blanks count as targets, and pass no more than they can', async (t) => {
  const sequences = [{ name: 'empty', residues: '' }, { name: 'blanks', residues: '****' }];
  const records = await collect(sequences, score([best], { engine, filters: false }));
  t.deepEqual(ofType(records, 'comparison'), []);
  t.like(records.at(-1), { sequences: 2, filters: [{ msv: 1, bias: 1, viterbi: 1, forward: 1 }] });
});

test.serial('a target longer than HMMER 3 accepts is searched, and only its length lowers the score', async (t) => {
  const flank = 600_000;
  const residues = randomProtein(flank, 1) + beta + randomProtein(flank, 2);
  const [hit] = await hitsOf([{ name: 'long', residues }], [best]);
  const domain = hit.domains.find(({ sequenceFrom }) => sequenceFrom > flank && sequenceFrom < flank + beta.length);
  // Entering and leaving each cost the length's logarithm, and the null model gives one of those back.
  t.true(Math.abs(betaScore - Math.log2(2 * flank / beta.length) - domain.score) < 3);
});

test.serial('a tandem repeat that is one region of over 100,000 residues gives each of its units', async (t) => {
  const [{ domains: [{ residues }] }] = await hitsOf([{ name: 'beta', residues: beta }], [best]);
  // With its ends cut off, a unit's start and end are too uncertain to part the region.
  const unit = residues.slice(3, -3);
  const units = Math.ceil(101_000 / unit.length);
  const [{ counts }] = await hitsOf([{ name: 'repeat', residues: unit.repeat(units) }], [best]);
  t.like(counts, { regions: 1, clustered: 1, domains: units });
});

test('an option of the other engine, or a model without statistics, is refused', (t) => {
  t.throws(() => score(models, { engine, xnu: true }), { message: /xnu is an option of the hmmer2 engine/ });
  t.throws(() => score(models, { filters: false }), { message: /filters is an option of the hmmer3 engine/ });
  t.throws(() => score(models, { thresholds: { inclusionEvalue: 1 } }), { message: /threshold of the hmmer3 engine/ });
  t.throws(() => score(models, { engine: 'hmmer4' }), { message: /engine must be one of hmmer2, hmmer3/ });
  t.throws(() => score(globin, { engine }), { message: /has no STATS lines/ });
});
