// What a command does with a model file that another command changes while it works.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { loadModels } from 'hmmstream';
import { modelWriter } from '#cli/files/model-files';
import { fixturePath } from '../../helpers/files.js';
import { library, namesIn, workspace } from '../../helpers/library.js';

const models = await loadModels(fixturePath('helix.hmm'));

const RACES = [
  ['a rewrite would drop the added model', { 'lib.hmm': library('one') }, { existing: 'rewrite' }, /changed the file/],
  ['a new file is there after all', {}, { existing: 'refuse' }, /already exists/],
  ['an append would mix encodings', {}, { existing: 'append', format: 'binary' }, /cannot append/],
];

for (const [race, files, options, message] of RACES) {
  test(`it fails if ${race}`, async (t) => {
    const { folder, read } = workspace(t, files);
    const write = await modelWriter(join(folder, 'lib.hmm'), options);
    appendFileSync(join(folder, 'lib.hmm'), library('added'));
    await t.throwsAsync(write(models), { message });
    t.is(namesIn(read('lib.hmm')).at(-1), 'added');
  });
}

test('parallel appends keep every model, and the index finds each', async (t) => {
  const names = ['a', 'b', 'c', 'd'];
  const files = Object.fromEntries(names.map((name) => [name, library(name)]));
  const { read, run } = workspace(t, { ...files, 'lib.hmm': library('first').trimEnd() });
  await run('index lib.hmm');
  const runs = await Promise.all(names.map((name) => run(`convert -A ${name} lib.hmm`)));
  t.deepEqual(runs.map(({ status }) => status), [0, 0, 0, 0]);
  const order = namesIn(read('lib.hmm'));
  t.deepEqual(order.toSorted(), [...names, 'first']);
  t.like(await run(`fetch lib.hmm ${order.at(-1)}`), { status: 0, stderr: '' });
});
