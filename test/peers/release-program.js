// A program written against release 951dfd1. It is given the folder of a build, and prints what each pipeline gives.
import { createReadStream } from 'node:fs';
import { PassThrough, Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';

const [root, threadCount] = process.argv.slice(2);
const library = await import(`${root}/dist/transforms/index.js`);
const { annotateEValues, correctNull2, formatText, hits, loadModels, rank, readSequences, score, search } = library;
const threads = Number(threadCount);

const show = (title, records) => console.log(title, records.map((record) => (Buffer.isBuffer(record)
  ? record.toString()
  : `${JSON.stringify({ ...record, models: record.models?.length })}\n`)).join(''));

async function run(title, stages) {
  const [records] = await Promise.all([stages.at(-1).toArray(), pipeline(createReadStream('small.fa'), ...stages)]);
  show(title, records);
}

/** Drops some comparisons or hits, changes others, and adds a field. */
const meddler = () => new Transform({
  objectMode: true,
  transform(record, _encoding, done) {
    if (record.type !== 'comparison' && record.type !== 'hit') return done(null, record);
    if (record.sequence.index % 3 === 0) return done();
    return done(null, { ...record, sequence: { ...record.sequence, description: 'changed', own: record.score > 50 } });
  },
});

for (const [engine, file] of [['hmmer2', 'two.hmm'], ['hmmer3', 'three.hmm']]) {
  const models = await loadModels(file);
  for (const groupBy of ['model', 'sequence']) {
    const options = { engine, groupBy, threads, thresholds: { evalue: 0.1 } };
    const stages = () => [readSequences({ engine }), score(models, options), correctNull2(), annotateEValues(), rank()];
    for (let count = 2; count <= 5; count++) await run(`${count} stages`, stages().slice(0, count));
    for (let place = 1; place <= 5; place++) {
      const own = place === 1 ? new PassThrough({ objectMode: true }) : meddler();
      await run(`own stage at ${place}`, [...stages().toSpliced(place, 0, own), formatText({ alignments: 5 })]);
    }
    const watched = stages();
    const types = [];
    watched[3].on('data', ({ type }) => types.push(type));
    await run('watched', [...watched, library.formatTsv()]);
    console.log(types.join());
    await run('search', [search(models, { ...options, memoryBudget: 10_000 })]);
    const shelved = await library.shelveModels(models, { memoryBudget: 300_000 });
    show('hits', await hits('small.fa', shelved, options).collect().toPromise(Promise));
  }
}
