import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { annotateEValues, loadModels, readSequences, score } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { parseFilterRecord } from '#lib/hmmer3/pressing/filter-record';
import { Press } from '#lib/hmmer3/pressing/press';
import { Screen } from '#lib/hmmer3/pressing/screen';
import { lengthModel } from '#lib/hmmer3/scoring/length-model';
import { toBits } from '#lib/hmmer3/scoring/pvalues';
import { filterScores } from '#lib/hmmer3/scoring/thread';
import { asHmmer3 } from '#lib/model/hmmer3-view';
import { screenPressed } from '#transforms/search/screen-pressed';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';
import { modelShapes, runs, specimen } from '../../helpers/random-hmmer3.js';

const engine = 'hmmer3';
const OPTIONS = { alphabet: 'amino', memoryBudget: 2 ** 30 };
const parts = await loadModels(fixturePath('globin-parts.h3m'), { engine });
const [helix] = await loadModels(fixturePath('helix-hmmer3.hmm'), { engine });
const MODELS = [helix, ...parts, helix];
const PROTEINS = fixture('proteins.fa').toString().split(/^(?=>)/m);

const batchesOf = (text) => collect(feed(text), readSequences({ engine }));

function pressed(t, models, damage = (table) => table) {
  const press = new Press();
  const records = models.map((model) => press.add(asHmmer3(model)));
  const path = join(scratchFolder(t), 'lib.h3m');
  writeFileSync(path, Buffer.concat(records.map(([model]) => model)));
  writeFileSync(path.replace(/m$/, 'f'), damage(Buffer.concat(records.map(([, filter]) => filter))));
  return path;
}

test('the screen never drops a sequence that passes the MSV filter, and drops many that do not', (t) => {
  let dropped = 0;
  fc.assert(fc.property(modelShapes(300), fc.integer({ min: 1, max: 200 }), (shape, length) => {
    const { parameters, batch } = specimen(shape, [length]);
    const bits = toBits(filterScores(parameters, batch, 'msv')[0], lengthModel(length).nullScore);
    const mayPass = (needed) => {
      const fit = { mu: Math.min(needed, 99), lambda: 0.7 };
      const statistics = { msv: fit, viterbi: fit, forward: fit };
      const hmmer3 = { ...parameters, insert: [], consensus: '', cutoffs: {}, statistics };
      const [, record] = new Press().add({ name: 'm', length: shape.length, commands: [], hmmer3 });
      // The P-value of a Gumbel's location.
      const screen = new Screen([batch.residues], shape.alphabet, 1 - 1 / Math.E);
      const window = screen.window(record.length).fill(record);
      return screen.candidates(parseFilterRecord(window, 0, window.length)).length > 0;
    };
    dropped += Number(!mayPass(bits + 0.1));
    return mayPass(bits);
  }), runs(100));
  t.true(dropped > 50);
});

test('a screened library gives the records of the whole one, filter counts included', async (t) => {
  const path = pressed(t, MODELS);
  const records = async (models, text) => (await collect(
    await batchesOf(text), score(models, { engine, groupBy: 'sequence', threads: 0 }), annotateEValues(),
  )).slice(1);
  let leftOut = 0;
  for (const text of [...PROTEINS.filter((_, index) => index % 3 === 1), '>empty\n']) {
    const screened = await screenPressed(path, await batchesOf(text), OPTIONS);
    leftOut += screened.filter((model) => !Object.hasOwn(model, 'hmmer3')).length;
    t.deepEqual(await records(screened, text), await records(MODELS, text));
    t.is(screened[2].accession, 'XX00002.3');
  }
  t.true(leftOut > 10 && leftOut < 60);
});

const DAMAGE = {
  'is empty': () => '',
  'is cut short': (table) => table.subarray(0, -1),
  'has lost its last model': (table) => table.subarray(0, table.lastIndexOf('helix') - 16),
  'is in another layout': (table) => table.fill(0xf6, 0, 1),
  'is of other models': (table) => Buffer.from(table.toString('latin1').replace('helix', 'other'), 'latin1'),
};

for (const [name, damage] of Object.entries(DAMAGE)) {
  test(`a table that ${name} is not used`, async (t) => {
    t.is(await screenPressed(pressed(t, MODELS, damage), await batchesOf(PROTEINS[0]), OPTIONS), undefined);
  });
}
