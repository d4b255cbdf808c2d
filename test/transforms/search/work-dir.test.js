// The expected value of a search that is stopped and run again is that of the same search without a work folder.
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { createWorkerPool, hits, loadModels, mergeParts, search } from 'hmmstream';
import { feed } from 'hmmstream/testing';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { sampleText } from '../../helpers/gzip-files.js';

const globin = await loadModels(fixturePath('globin-hmmer.hmm'));
const PROTEINS = fixture('proteins.fa').toString();
const DNA = `>gene\n${'GTGCTGTCTCCTGCCGACAAGACCAACGTCAAGGCCGCCTGGGGTAAGTAA'.repeat(4)}\n`.repeat(40);
const GENE = `GTGCTGTCTCCTGCCGACAAGACCAACGTCAAGGCCGCCTGGGGTAAGGTCGGCGCGCACGCTGGCGAGTATGGTGCGGAGGCCCTGGAGAGGTAAC\n`;
/** Its genes are in each frame of one strand in turn. */
const GENOME = `>genome\n${GENE.repeat(30)}`;
/** Large enough for threads to read it by address, but quick to search. The digits give a warning that names a line. */
const LARGE = Array.from({ length: 30 }, (_, at) =>
  `>empty${at}\n>padded${at} ${'x'.repeat(20_000)}\nACD${at % 7 === 3 ? at : ''}EF\n${at % 4 ? '' : PROTEINS}`)
  .join('');

/** As gzip it is large enough for access points. */
const NOISE = sampleText('fasta', 80_000).toString().replace(/\s/g, '');
const HUGE = gzipSync(LARGE.replaceAll('x'.repeat(20_000), NOISE.repeat(2)), { level: 1 });

/** The hits and warnings, and how many sequences this run searched. */
async function run(paths, options, models = globin) {
  const outcome = { found: [], warnings: [], searched: 0 };
  const onProgress = ({ sequences }) => outcome.searched = sequences;
  const onWarning = (message) => outcome.warnings.push(message);
  for await (const hit of hits(paths, models, { threads: 0, ...options, onProgress, onWarning })) {
    outcome.found.push(hit);
  }
  return outcome;
}

function prepare(t, contents) {
  const folder = scratchFolder(t);
  const paths = contents.map((_, at) => join(folder, `input${at}`));
  paths.forEach((path, at) => writeFileSync(path, contents[at]));
  const workDir = join(folder, 'work');
  const parts = () => readdirSync(workDir, { recursive: true }).filter((name) => name.endsWith('.part'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).map((name) => join(workDir, name));
  return { paths, workDir, parts };
}

const FRAMES = { translate: { minLength: 5 }, thresholds: { evalue: 10_000 } };

for (const [name, contents, options] of [
  ['a large file', [LARGE], {}],
  ['gzip', [gzipSync(LARGE)], {}],
  ['large gzip among other files', [LARGE, HUGE, `>odd\nAC1D\n${PROTEINS}`, PROTEINS], {}],
  ['several files, by sequence', [PROTEINS, LARGE, fixture('swissprot.dat')], { groupBy: 'sequence' }],
  ['reading frames', [DNA], FRAMES],
  ['a genome of one record', [GENOME], FRAMES],
  ['a large genome among small records', [`${DNA}${GENOME}${'CTAGCTAGCTAG\n'.repeat(45_000)}${DNA}`], FRAMES],
]) {
  test(`a search of ${name} goes on from any of its parts`, async (t) => {
    const { paths, workDir, parts } = prepare(t, contents);
    const { searched: all, ...expected } = await run(paths, options);
    t.true(expected.found.length > 0);
    t.like(await run(paths, { ...options, workDir }), { ...expected, searched: all });
    t.like(await run(paths, { ...options, workDir }), { ...expected, searched: 0 });
    for (const share of [0.99, 0.6, 0.3]) {
      for (const path of parts().slice(Math.max(Math.floor(share * parts().length), 1))) rmSync(path);
      const { searched, ...outcome } = await run(paths, { ...options, workDir });
      t.deepEqual(outcome, expected);
      t.true(searched > 0 && searched < all, `${searched} of ${all}`);
    }
  });
}

for (const groupBy of ['model', 'sequence']) {
  test(`by ${groupBy}, a search of long DNA goes on from within a chromosome, with its other windows`, async (t) => {
    const models = await loadModels(fixturePath('rrna.hmm'));
    const genes = fixture('contigs.fa').toString().split('>')[1].replace(/^.*/, '');
    const chromosome = `>chromosome${`${genes}${'CTAGGATCAT'.repeat(4900)}`.repeat(12)}\n`;
    const pool = createWorkerPool({ threads: 1 });
    t.teardown(() => pool.close());
    const [add, searched] = [pool.add.bind(pool), new Set()];
    pool.add = (task) => (searched.add(task.inputs[1]?.window?.before), add(task));
    const options = { engine: 'hmmer3', groupBy, longTargets: { blockLength: 50_000 }, threads: undefined, pool };
    const { paths, workDir, parts } = prepare(t, [`>plasmid${genes}${chromosome}`]);
    const { found } = await run(paths, options, models);
    t.true(found.length > 12);
    const isOfWindows = (path) => /"windowBytes":[1-9]/.test(readFileSync(path, 'latin1'));
    await run(paths, { ...options, workDir }, models);
    for (const pick of ['findIndex', 'findLastIndex']) {
      for (const path of parts().slice(parts()[pick](isOfWindows) + 1)) rmSync(path);
      searched.clear();
      t.deepEqual((await run(paths, { ...options, workDir }, models)).found, found);
      t.true([...searched].some((before) => before > 0) && !searched.has(0));
    }
  });
}

test('a damaged part is made again, and no part can be merged', async (t) => {
  const { paths, workDir, parts } = prepare(t, [PROTEINS]);
  const whole = await run(paths, { workDir });
  await t.throwsAsync(mergeParts(parts()), { message: /kept by --work-dir/ });
  writeFileSync(parts()[0], readFileSync(parts()[0], 'latin1').replace('"position":', '"position":1'), 'latin1');
  t.deepEqual(await run(paths, { workDir }), whole);
});

test('parts of other options, models or input are not reused, even if the file keeps its size and date', async (t) => {
  const { paths: [path], workDir } = prepare(t, [LARGE]);
  utimesSync(path, 1, 1);
  const { searched } = await run(path, { workDir });
  t.like(await run(path, { workDir, threads: 1, rank: false }), { searched: 0 });
  t.like(await run(path, { workDir, thresholds: { evalue: 1 } }), { searched });
  t.like(await run(path, { workDir }, [{ ...globin[0], name: 'other' }]), { searched });

  writeFileSync(path, LARGE.replace('>padded1 ', '>PADDED1 '));
  utimesSync(path, 1, 1);
  t.is(statSync(path).size, Buffer.byteLength(LARGE));
  t.like(await run(path, { workDir }), { searched });
});

test('a stream is refused', (t) => {
  const workDir = scratchFolder(t);
  t.throws(() => hits(feed(PROTEINS), globin, { workDir }), { message: /needs files/ });
  t.throws(() => search(globin, { workDir }), { message: /needs files/ });
});
