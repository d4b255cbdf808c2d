import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { annotateEValues, loadModels, readSequences, score } from 'hmmstream';
import { collect, feed } from 'hmmstream/testing';
import { Press } from '#lib/hmmer3/pressing/press';
import { asHmmer3 } from '#lib/model/hmmer3-view';
import { pressedLibrary } from '#transforms/models/pressed-library';
import { fixture, fixturePath, scratchFolder } from '../../helpers/files.js';

const engine = 'hmmer3';
const parts = await loadModels(fixturePath('globin-parts.h3m'), { engine });
const [helix] = await loadModels(fixturePath('helix-hmmer3.hmm'), { engine });
const MODELS = [helix, ...parts, helix];
const PROTEINS = fixture('proteins.fa').toString().split(/^(?=>)/m);

const same = (bytes) => bytes;

function pressed(t, { table = same, models = same } = {}) {
  const press = new Press();
  const records = MODELS.map((model) => press.add(asHmmer3(model)));
  const path = join(scratchFolder(t), 'lib.h3m');
  writeFileSync(path, models(Buffer.concat(records.map(([model]) => model)), press.entries));
  writeFileSync(path.replace(/m$/, 'f'), table(Buffer.concat(records.map(([, filter]) => filter))));
  return path;
}

const records = async (models, text) => (await collect(
  feed(text), readSequences({ engine }), score(models, { engine, groupBy: 'sequence', threads: 0 }), annotateEValues(),
)).slice(1);

test('lazy profiles give the records of whole models, filter counts included', async (t) => {
  const lazy = pressedLibrary(pressed(t));
  for (const text of [...PROTEINS.filter((_, index) => index % 5 === 1), '>empty\n', PROTEINS.join('')]) {
    t.deepEqual(await records(lazy, text), await records(MODELS, text));
  }
  t.is(lazy[2].accession, 'XX00002.3');
});

test('a model is read only if a sequence gets past its first filters', async (t) => {
  const models = (bytes, entries) => bytes.fill(0, entries[2].offset + 512, entries[2].offset + 4608);
  const lazy = pressedLibrary(pressed(t, { models }));
  t.deepEqual(await records(lazy, '>short\nWW\n'), await records(MODELS, '>short\nWW\n'));
  await t.throwsAsync(records(lazy, PROTEINS.join('')), { message: /lib\.h3m/ });
});

test('a table with a page of zeros is passed over', async (t) => {
  const lazy = pressedLibrary(pressed(t, { table: (bytes) => bytes.fill(0, 12_288, 16_384) }));
  t.deepEqual(await records(lazy ?? MODELS, PROTEINS.join('')), await records(MODELS, PROTEINS.join('')));
});

const DAMAGE = {
  'is empty': () => '',
  'is cut short': (table) => table.subarray(0, -1),
  'has lost its last model': (table) => table.subarray(0, table.lastIndexOf('helix') - 16),
  'is in another layout': (table) => table.fill(0xf6, 0, 1),
};

for (const [name, table] of Object.entries(DAMAGE)) {
  test(`a table that ${name} is not used`, (t) => {
    t.is(pressedLibrary(pressed(t, { table })), undefined);
  });
}
